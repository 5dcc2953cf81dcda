//! The gazetteer's places, each read from its line when it is wanted.

use crate::model::outline::Outline;
use crate::model::place::{Label, LabelParts};
use crate::model::{Place, PlaceId, PlaceKind, Position};

/// One line for each place, with the fields that [`Record::read`] names.
static RECORDS: &str = include_str!(concat!(env!("OUT_DIR"), "/places.records"));

/// Six bytes for each place: where its line starts, its importance in 25ths, and its kind.
static HEADERS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/places.headers"));

/// Pairs of a GeoNames id and its place's number, sorted.
static IDS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/places.ids"));

static OTHER_NAMES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/places.other_names"));
static OUTLINES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/places.outlines"));

/// A place's position in the gazetteer, which has the most important first. It may change with any release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub u32);

/// One line.
struct Record {
    place: Place,
    /// Its position and its other names in the city list, if it is in that.
    in_city_list: Option<(Position, &'static [u8])>,
}

/// The `nth` of the little-endian words in an entry of a table.
pub fn word(entry: &[u8], nth: usize) -> u32 {
    u32::from_le_bytes(entry.as_chunks().0[nth])
}

impl Number {
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        (0..HEADERS.len() as u32 / 6).map(Self)
    }

    pub fn of_geonames_id(id: u32) -> Option<Self> {
        let entries = IDS.as_chunks::<8>().0;
        let at = entries.binary_search_by_key(&id, |entry| word(entry, 0)).ok()?;
        Some(Self(word(&entries[at], 1)))
    }

    /// To within 0.02.
    pub fn importance(self) -> f64 {
        f64::from(self.header()[4]) / 25.0
    }

    pub fn kind(self) -> PlaceKind {
        PlaceKind::ALL[usize::from(self.header()[5])]
    }

    pub fn place(self) -> Option<Place> {
        Some(self.record()?.place)
    }

    /// The place as the city list has it, if it does.
    pub fn city(self) -> Option<Place> {
        let Record { place, in_city_list } = self.record()?;
        let (position, other_names) = in_city_list?;
        let label = Label::Parts(LabelParts::default());
        Some(Place { position, other_names, label, ..place })
    }

    fn header(self) -> &'static [u8; 6] {
        &HEADERS.as_chunks().0[self.0 as usize]
    }

    fn record(self) -> Option<Record> {
        Record::read(RECORDS.get(word(self.header(), 0) as usize..)?.lines().next()?)
    }
}

impl Record {
    fn read(line: &'static str) -> Option<Self> {
        let mut fields = line.split('\t');
        let [id, kind, name, country, state, region, label_form] = next(&mut fields)?;
        let [latitude, longitude, radius_km, importance, population, time_zone, area] = next(&mut fields)?;
        let [city_list_position] = next(&mut fields)?;
        // The other names that the open data has come first, and then the usual ones.
        let [names_start, open_length, usual_length, outline_start, outline_length] =
            next(&mut fields)?.map(|number| number.parse::<usize>().unwrap_or_default());
        let position = |(latitude, longitude): (&str, &str)| {
            Some(Position { latitude: latitude.parse().ok()?, longitude: longitude.parse().ok()? })
        };
        let other_names = OTHER_NAMES.get(names_start..names_start + open_length + usual_length)?;
        let in_city_list = city_list_position.split_once(' ').and_then(position).zip(other_names.get(..open_length));
        let place = Place {
            id: PlaceId(id.parse().ok()?),
            kind: PlaceKind::named(kind)?,
            name: name.into(),
            country,
            state,
            region,
            position: position((latitude, longitude))?,
            radius_km: radius_km.parse().ok()?,
            population: population.parse().ok()?,
            importance: importance.parse().ok()?,
            area: PlaceId(area.parse().ok()?),
            is_in_city_list: in_city_list.is_some(),
            label: Label::Parts(LabelParts {
                has_kind: label_form.contains('k'),
                has_region: label_form.contains('r'),
            }),
            outline: Outline::new(OUTLINES.get(outline_start..outline_start + outline_length)?),
            time_zone: time_zone.parse().ok()?,
            other_names,
        };
        Some(Self { place, in_city_list })
    }
}

fn next<const COUNT: usize>(fields: &mut impl Iterator<Item = &'static str>) -> Option<[&'static str; COUNT]> {
    let mut taken = [""; COUNT];
    for field in &mut taken {
        *field = fields.next()?;
    }
    Some(taken)
}
