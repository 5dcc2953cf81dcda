//! A quick test of offers against a region of a few boxes, which is what a form's filters make. Walking the region's
//! tree takes a branch at each level that no processor can foresee.

use super::algebra::Region;
use super::schema::{self, BEDS, BOARD, FREE_CANCELLATION, PRICE, Point, RATING, STARS};
use crate::model::Facilities;

const MAX_BOXES: usize = 4;
/// The attributes that are no facility.
const MEASURES: [super::algebra::Attribute; 6] = [PRICE, STARS, BEDS, RATING, BOARD, FREE_CANCELLATION];

pub struct Sieve(Vec<Mesh>);

struct Mesh {
    /// The least and greatest of each measure.
    bounds: [(i64, i64); MEASURES.len()],
    /// Of the facilities that matter, those that must be there.
    mattering: Facilities,
    wanted: Facilities,
}

impl Sieve {
    /// `None` if the region has too many boxes.
    pub fn of(region: &Region) -> Option<Self> {
        let mut meshes = Vec::new();
        region.each_path(&mut |path, inside| {
            if *inside && meshes.len() <= MAX_BOXES {
                let bound = |measure| {
                    path.iter()
                        .find(|(own, _)| *own == measure)
                        .map_or((i64::MIN, i64::MAX), |(_, values)| (*values.start(), *values.end()))
                };
                let facilities = path
                    .iter()
                    .filter_map(|(attribute, values)| Some((schema::as_facility(*attribute)?, values.contains(&1))));
                let wanted =
                    facilities.clone().filter(|(_, is_wanted)| *is_wanted).map(|(facility, _)| facility).collect();
                meshes.push(Mesh {
                    bounds: MEASURES.map(bound),
                    mattering: facilities.map(|(facility, _)| facility).collect(),
                    wanted,
                });
            }
        });
        (meshes.len() <= MAX_BOXES).then_some(Self(meshes))
    }

    /// An offer with no comparable price passes if some price would.
    #[inline]
    pub fn passes(&self, point: &Point) -> bool {
        self.0.iter().any(|mesh| {
            let within = |nth: usize| {
                point
                    .value(MEASURES[nth])
                    .is_none_or(|value| (mesh.bounds[nth].0 <= value) & (value <= mesh.bounds[nth].1))
            };
            (0..MEASURES.len())
                .fold(point.facilities.among(mesh.mattering) == mesh.wanted, |passes, nth| passes & within(nth))
        })
    }
}
