### German. Translated by a language model.

## The language itself

language-name = Deutsch
language-direction = ltr
comma = {", "}
two-sentences = { $first } { $second }
quoted = „{ $text }“
verbatim = { $text }

## Every page

language = Sprache
skip-to-results = Zu den Ergebnissen springen
demo-tag = Demo
demo-note = Alle Hotels, Portale und Preise hier sind erfunden.
footer-promise = Kein Portal zahlt für seine Platzierung, und hier gibt es kein Tracking. Sie buchen beim Portal, nicht bei uns.
footer-places = Ortsnamen und Koordinaten:
footer-translated = Die Übersetzungen stammen von einem Sprachmodell.

## The first page

home-title = Hotelpreise vergleichen
home-heading-1 = Jedes Hotel nur einmal.
home-heading-2 = Jedes Portal mit ehrlichem Gesamtpreis.
home-lead = Einmal suchen und sehen, was der ganze Aufenthalt bei jedem Buchungsportal kostet.
home-no-sites = Es sind noch keine Buchungsportale angebunden. Die Suche bleibt daher vorerst ohne Ergebnis.
home-try = Zum Beispiel
recent-heading = Ihre letzten Suchen
recent-forget = Letzte Suchen löschen
promises-label = So vergleichen wir Preise
promise-total-heading = Der ganze Aufenthalt
promise-total = Jeder Preis gilt für Ihren gesamten Aufenthalt und alle Gäste, mit allen Kosten, die das Portal nennt.
promise-order-heading = Das Günstigste zuerst
promise-order = Allein der Preis bestimmt die Reihenfolge. Nichts ist gesponsert.
promise-open-heading = Volle Transparenz
promise-open = Wenn ein Portal nicht antwortet oder offenlässt, ob Steuern enthalten sind, sagen wir es Ihnen.

## The search form

where-to = Wohin geht’s?
where-to-hint = Ort, Insel, Attraktion, Flughafen
where-to-other = Weiteres Reiseziel
suggestions-label = Reiseziele und Hotels
check-in = Anreise
check-out = Abreise
guests = Gäste
guests-unchosen = Gäste wählen
adults = Erwachsene
children = Kinder
rooms = Zimmer
children-ages = Alter der Kinder bei Anreise
child-age = Alter von Kind { $number }
child-none = Kein Kind
child-choose-age = Wählen
child-under-one = Unter 1 Jahr
child-years =
    { $count ->
        [one] { $count } Jahr
       *[other] { $count } Jahre
    }
step-down = { $what }: Anzahl verringern
step-up = { $what }: Anzahl erhöhen
calendar-label = Reisedaten wählen
calendar-choose-check-in = Anreisetag wählen
calendar-choose-check-out = Abreisetag wählen
calendar-previous = Vorheriger Monat
calendar-next = Nächster Monat
done = Fertig
search = Suchen
change-search = Suche ändern
update-prices = Preise aktualisieren
adult-count =
    { $count ->
        [one] { $count } Erwachsener
       *[other] { $count } Erwachsene
    }
child-count =
    { $count ->
        [one] { $count } Kind
       *[other] { $count } Kinder
    }
room-count =
    { $count ->
        [one] { $count } Zimmer
       *[other] { $count } Zimmer
    }
night-count =
    { $count ->
        [one] { $count } Nacht
       *[other] { $count } Nächte
    }

## Destinations

place-kind =
    .city = Stadt
    .town = Ort
    .resort = Ferienort
    .island = Insel
    .region = Region
    .country = Land
    .park = Park
    .neighbourhood = Stadtteil
    .landmark = Sehenswürdigkeit
    .airport = Flughafen
    .station = Bahnhof
    .address = Adresse
    .point = Punkt auf der Karte
place-kind-in = { $kind } · { $area }
place-within = { $place } und { $km } km Umkreis
hotels-in = Hotels: { $places }
hotels-near = Hotels in der Nähe: { $places }
hotels-in-or-near = Hotels: { $places } und Umgebung
hotels-within = Hotels: { $place } und { $km } km Umkreis
did-you-mean = Meinten Sie:

## Filters and order

filters = Filter
filters-set = Ihre Filter
filters-clear = Alle entfernen
filter-remove = Filter { $filter } entfernen
filters-apply = Hotels anzeigen
filters-show =
    { $count ->
        [one] { $count } Hotel anzeigen
       *[other] { $count } Hotels anzeigen
    }
filter-heading =
    .stars = Sterne
    .rating = Gästebewertung
    .free_cancellation = Stornierung
    .board = Verpflegung
    .beds = Betten
    .lodging = Unterkunftsart
filter-price = Preis pro Nacht
filter-price-from = Von
filter-price-to = Bis
filter-price-lowest = Mindestpreis pro Nacht
filter-price-highest = Höchstpreis pro Nacht
filter-currency = Währung
filter-distance = Entfernung zum Zentrum
filter-distance-from-place = Entfernung
filter-facilities = Ausstattung
filter-name = Hotelname
filter-lodging-note = Unterkünfte, deren Art wir nicht kennen, werden ausgeblendet.
filter-any = Alle
filter-advanced = Erweitert
filter-condition = Eigene Regel
filter-condition-help = Schreiben Sie auf Englisch, wie im Beispiel. Möglich sind { $words } sowie jedes Ausstattungsmerkmal.
filter-page-size = Hotels pro Seite
kilometres = { $km } km
score-or-more = { $score }+
chip-price-from = Ab { $amount } pro Nacht
chip-price-to = Bis { $amount } pro Nacht
chip-distance = Im Umkreis von { $km } km
chip-rating = Bewertung ab { $score }
chip-stars =
    { $count ->
        [one] { $choices } Stern
       *[other] { $choices } Sterne
    }
chip-beds =
    { $count ->
        [one] { $choices } Bett
       *[other] { $choices } Betten
    }
sort = Sortieren
sort-order =
    .price = Günstigste
    .rating = Bewertung
    .value = Preis-Leistung
    .stars = Meiste Sterne
    .distance = Entfernung
    .name = Name
lodging =
    .hotel = Hotel
    .resort = Resort
    .apartment = Ferienwohnung
    .house = Ferienhaus
    .guest_house = Pension
    .hostel = Hostel
    .motel = Motel
    .camping = Camping
board =
    .room_only = Ohne Verpflegung
    .breakfast = Frühstück inklusive
    .half_board = Halbpension
    .full_board = Vollpension
    .all_inclusive = All-inclusive
facility =
    .wifi = WLAN
    .parking = Parkplatz
    .pool = Pool
    .gym = Fitnessraum
    .spa = Wellness
    .pets = Haustiere erlaubt
    .breakfast = Frühstück möglich
    .restaurant = Restaurant
    .bar = Bar
    .air_conditioning = Klimaanlage
    .kitchen = Küche
    .accessible = Rollstuhlgerecht
    .airport_shuttle = Flughafenshuttle
    .ev_charging = E-Auto-Ladestation

## The results

hotel-count =
    { $count ->
        [one] { $count } Hotel
       *[other] { $count } Hotels
    }
hotel-count-so-far =
    { $count ->
        [one] Bisher { $count } Hotel
       *[other] Bisher { $count } Hotels
    }
looking-for-cheaper = Wir suchen günstigere Hotels …
looking-for-more = Wir suchen weitere Hotels …
new-prices = Neue Preise anzeigen
prices-checked = Preise { $age } geprüft.
age-now = gerade eben
age-minutes = vor { $count } Min.
age-hours =
    { $count ->
        [one] vor { $count } Stunde
       *[other] vor { $count } Stunden
    }
age-days =
    { $count ->
        [one] vor { $count } Tag
       *[other] vor { $count } Tagen
    }
prices-refresh = Erneut prüfen
cheapest-page =
    { $count ->
        [one] Das ist das günstigste Hotel bei { $sites }.
       *[other] Das sind die { $count } günstigsten Hotels bei { $sites }.
    }
cheapest-next-page =
    { $count ->
        [one] Das ist das nächstgünstige Hotel bei { $sites }.
       *[other] Das sind die { $count } nächstgünstigen Hotels bei { $sites }.
    }
all-sites = allen { $count } Portalen
cheapest-before-taxes = Steuern können die Reihenfolge ändern.
top-by-rating = Die bestbewerteten Hotels bei { $site } sind dabei.
top-by-stars = Die Hotels mit den meisten Sternen bei { $site } sind dabei.
complete-up-to = Bis zu einem Gesamtpreis von { $total } sind alle Hotels von { $site } dabei.
top-only = { $site } zeigt jeweils nur { $count } Hotels. Es kann dort also günstigere geben.
top-only-for-hotel = { $site } zeigt jeweils nur { $count } Hotels. Es kann dort also Angebote geben, die wir nicht kennen.
proof-end = Ab hier können Hotels von { $sites } fehlen.
find-more = Weitere Hotels suchen
find-more-note = Bei { $sites } gibt es vielleicht noch mehr.
unranked-heading = Nicht vergleichbare Preise
unranked-note = Diese Preise gelten nicht sicher für Ihren Aufenthalt oder lassen sich nicht in { $currency } umrechnen. Bitte prüfen Sie sie beim Portal.
pages-label = Seiten
page-previous = Zurück
page-next = Weiter
page-range = { $first } bis { $last } von { $total }
page-past-end = Die Liste endet schon vor dieser Seite.
download = Alle Angebote als Tabelle herunterladen (CSV)
technical-details = Technische Details zu dieser Suche
rates-date = Stand der Wechselkurse für umgerechnete Preise: { $date }. Der Kurs Ihrer Bank weicht davon ab.
rates-old = Einige Wechselkurse sind älter (Stand: { $date }). Umgerechnete Preise können daher abweichen.
address-credit = Adresse aus Daten der OpenStreetMap-Mitwirkenden

## Nearby days

days-heading = Andere Anreisetage
days-note = Der niedrigste Gesamtpreis je Anreisetag.
days-note-unproven = * Bisher niedrigster Preis. Vielleicht geht es noch günstiger.
days-lowest = Der günstigste dieser Tage
days-unknown = Noch nicht geprüft
days-none = Kein Treffer
days-check-all = Diese Tage prüfen

## No results

empty-uncovered-heading = Kein Portal für dieses Reiseziel
empty-uncovered = Keines der Portale, die wir vergleichen, hat hier Hotels. Versuchen Sie es mit einem anderen Reiseziel.
asking-sites = Portale werden abgefragt …
empty-waiting = Die Hotels erscheinen hier, sobald ein Portal antwortet.
empty-failed-heading = Kein Portal konnte antworten
empty-failed = Das heißt nicht, dass es keine Hotels gibt. Bitte versuchen Sie es später erneut.
empty-heading = Keine Treffer
empty-partial-heading = Keine Treffer in den erhaltenen Angeboten
empty-try-other = Versuchen Sie es mit anderen Reisedaten oder einem Ort in der Nähe.
empty-look-wider = Im Umkreis von { $km } km suchen
empty-many-filters = Es reicht nicht, nur einen Filter zu entfernen. Entfernen Sie alle oder wählen Sie andere Reisedaten.
empty-drop-filter = Entfernen Sie einen Ihrer Filter:
empty-without =
    { $count ->
        [one] { $count } Hotel ohne diesen Filter
       *[other] { $count } Hotels ohne diesen Filter
    }
empty-without-at-least =
    { $count ->
        [one] mindestens { $count } Hotel ohne diesen Filter
       *[other] mindestens { $count } Hotels ohne diesen Filter
    }

## The map

map = Karte
map-label = Karte der Hotels auf dieser Seite
map-search-area = In diesem Gebiet suchen
map-loading = Karte wird geladen …
map-note = Die Karte zeigt die Hotels auf dieser Seite.
map-note-lacking = Einige fehlen, weil kein Portal ihre Lage angibt.
map-no-streets = Straßen können nicht angezeigt werden.
map-show-streets = Straßenkarte anzeigen
map-centre = Zentrum
map-zoom-in = Vergrößern
map-zoom-out = Verkleinern

## A hotel and its offers

star-count =
    { $count ->
        [one] { $count } Stern
       *[other] { $count } Sterne
    }
rating = Mit { $score } von 10 bewertet
review-count =
    { $count ->
        [one] { $count } Bewertung
       *[other] { $count } Bewertungen
    }
bed-count =
    { $count ->
        [one] { $count } Bett
       *[other] { $count } Betten
    }
distance-from-centre = { $km } km vom Zentrum
distance-from-place = { $place }: { $km } km entfernt
total-for-nights =
    { $nights ->
        [one] gesamt für { $nights } Nacht
       *[other] gesamt für { $nights } Nächte
    }
total-for-rooms =
    { $nights ->
        [one] gesamt für { $rooms } Zimmer, { $nights } Nacht
       *[other] gesamt für { $rooms } Zimmer, { $nights } Nächte
    }
per-night = { $amount } pro Nacht
saving = { $amount } günstiger als bei { $site }
via = über { $site }
offer-cheapest = Am günstigsten
offer-lowest-before-taxes = Am günstigsten ohne Steuern
offer-lowest-found = Günstigster Treffer
free-cancellation = Kostenlose Stornierung
taxes-included = Inkl. Steuern
taxes-excluded = Zzgl. Steuern
taxes-unknown = Evtl. zzgl. Steuern
taxes-elsewhere = { $amount } inkl. Steuern über { $site }
price-from = ab { $amount }
price-perhaps = { $amount } (unbestätigt)
price-converted = umgerechnet aus { $amount }
price-not-converted = Umrechnung in { $currency } nicht möglich
price-old = Älterer Preis, zuletzt { $age } gesehen
price-starting = Ab-Preis. Ihr Reisezeitraum kann teurer sein
doubt-unconfirmed = Bitte prüfen, ob der Preis für alle Nächte und Zimmer gilt
doubt-nights = Prüfen Sie, ob dies der Gesamtpreis für Ihre Nächte ist
doubt-party = Bitte prüfen, ob der Preis für alle Gäste und Zimmer gilt
doubt-children = Preis bitte prüfen: Für Kinder gelten evtl. andere Preise
doubt-charges = Preis bitte prüfen: Steuern und Gebühren können abweichen
doubt-range = Niedrigster Preis einer Preisspanne
doubt-several = Preis bitte prüfen: Das Portal nennt mehrere Preise
doubt-out-of-line = Preis bitte prüfen: Er weicht stark von den anderen ab
view = Ansehen
view-at = Ansehen: { $hotel } bei { $seller }
other-offers =
    { $count ->
        [one] { $count } weiteres Angebot
       *[other] { $count } weitere Angebote
    }
all-offers = Alle Angebote und Details
details = Details

## A hotel's page

this-hotel = Dieses Hotel
hotel-offers-heading = Angebote für Ihren Aufenthalt
hotel-no-offer = Für diese Reisedaten und Gäste haben wir in diesem Hotel kein Angebot gefunden. Versuchen Sie es mit anderen Reisedaten.
terms-basic = Weder Verpflegung noch kostenlose Stornierung zugesagt
terms-unranked = Preise bitte beim Portal prüfen
terms-extra = { $amount } mehr als das günstigste Angebot
terms-note = Die Angebote können für unterschiedliche Zimmer gelten.
hotel-days-heading = Dieses Hotel an anderen Tagen
location-heading = Lage
location-sketch = Lage des Hotels im Verhältnis zu den hier genannten Orten
location-nearby = In der Nähe (Luftlinie)
centre-of = { $place } (Zentrum)
directions = Route in { $service }
history-heading = Bisheriger Preisverlauf
history-note = Die Preise der Portale für das gleiche Zimmer zu gleichen Bedingungen, erfasst bei jeder Suche nach diesem Aufenthalt.
history-chart = Diagramm des Preisverlaufs je Portal. Die Zahlen stehen in der Tabelle darunter.
history-site = Portal
history-lowest = Min.
history-highest = Max.
history-latest = Zuletzt

## Comparing

compare = Vergleichen
compare-hotel = Vergleichen: { $hotel }
compare-chosen = Ausgewählte Hotels vergleichen
compare-count =
    { $count ->
        [one] { $count } Hotel vergleichen
       *[other] { $count } Hotels vergleichen
    }
compare-clear = Leeren
compare-heading =
    { $count ->
        [one] { $count } Hotel
       *[other] { $count } Hotels im Vergleich
    }
compare-no-offer = { $hotel }: kein Angebot für diesen Aufenthalt gefunden.
compare-waiting = { $hotel }: Portale werden abgefragt …
compare-total = Gesamtpreis
compare-no-price = Kein vergleichbarer Preis
compare-best-offer = Bestes Angebot
compare-free-cancellation = Mit kostenloser Stornierung
not-stated = Keine Angabe
yes = Ja

## How the sites answered

site-count =
    { $count ->
        [one] { $count } Portal
       *[other] { $count } Portale
    }
site-waiting = Antwort steht aus
site-looking = Suche läuft weiter
site-skipped = nicht abgefragt
site-done = hat geantwortet
site-partial = hat teilweise geantwortet
site-failed = keine Antwort
sites-waiting = Einige Portale haben noch nicht geantwortet.
sites-wait = Auf alle warten
sites-incomplete = Vollständig geantwortet: { $answered } von { $count } Portalen. Es kann also günstigere Preise geben.
sites-incomplete-only = Das Portal hat nicht vollständig geantwortet. Es kann also günstigere Preise geben.
reason-cannot-filter = { $site } wurde nicht abgefragt, weil sich dort nicht nach „{ $filter }“ filtern lässt.
reason-shows-some = { $site } macht nicht immer Angaben zu „{ $filter }“.
reason-one-deal = { $site } zeigt nur ein Angebot pro Hotel.
reason-some-towns = Bei { $sites } haben wir nur { $towns } durchsucht. Hotels in anderen Orten können daher fehlen.
reason-no-positions = { $site } gibt die Lage der Hotels nicht an.
reason-no-children = { $site } wurde nicht abgefragt, weil wir dort nicht nach Aufenthalten mit Kindern suchen können.
reason-one-room = { $site } wurde nicht abgefragt, weil wir dort nur nach einem einzelnen Zimmer suchen können.
reason-over-limit = { $site } wurde nicht abgefragt, weil das Portal höchstens { $limit } zulässt.
guest-count =
    { $count ->
        [one] { $count } Gast
       *[other] { $count } Gäste
    }
reason-short-notice = { $site } wurde nicht abgefragt, weil die Anreise für das Portal zu kurzfristig ist.
reason-our-fault = Wegen eines Problems bei uns konnten wir { $site } nicht abfragen.
reason-busy = { $site } ist gerade ausgelastet.
reason-quota = Unser Suchkontingent bei { $site } ist vorerst aufgebraucht.
reason-timeout = { $site } hat nicht rechtzeitig geantwortet.
reason-unreachable = { $site } war nicht erreichbar.
reason-refused = { $site } hat uns den Zugriff auf die Preise verweigert.
reason-site-error = Bei { $site } gab es eine Störung.
reason-rejected = { $site } hat diese Suche nicht angenommen.
reason-unreadable = Wir konnten die Antwort von { $site } nicht lesen.
reason-unknown-place = { $site } konnte dieses Reiseziel nicht finden.
reason-incomplete = Wir haben von { $site } nicht die ganze Liste erhalten.
reason-stale = Wir zeigen ältere Preise dieses Portals. Sie können sich geändert haben.
reason-partial = Einige Angebote dieses Portals fehlen möglicherweise.
reason-retry = Wir fragen in { $wait } erneut an.
wait-seconds =
    { $count ->
        [one] { $count } Sekunde
       *[other] { $count } Sekunden
    }
wait-minutes =
    { $count ->
        [one] { $count } Minute
       *[other] { $count } Minuten
    }
wait-hours =
    { $count ->
        [one] { $count } Stunde
       *[other] { $count } Stunden
    }
wait-days =
    { $count ->
        [one] { $count } Tag
       *[other] { $count } Tagen
    }

## Pages that report an error

bad-search-title = Bitte passen Sie Ihre Suche an
bad-search-correct = Bitte korrigieren Sie das markierte Feld und suchen Sie erneut.
bad-search-suggestions = Meinten Sie einen dieser Vorschläge?
not-found-title = Seite nicht gefunden
not-found = Unter dieser Adresse gibt es keine Seite.
too-many-title = Zu viele Suchanfragen
too-many = Sie haben in kurzer Zeit sehr oft gesucht. Versuchen Sie es in { $wait } erneut.
bad-link-title = Diese Seite lässt sich nicht öffnen
bad-link = Der Link, der hierher geführt hat, funktioniert nicht.
back-soon-title = Wir sind gleich wieder da
overloaded = Bei uns ist gerade viel los. Versuchen Sie es in ein paar Sekunden erneut.
internal-error-title = Etwas ist schiefgelaufen
internal-error = Bei uns ist ein Fehler aufgetreten. Bitte versuchen Sie es erneut.
bad-comparison-title = Hotels zum Vergleichen wählen
bad-comparison = Markieren Sie bei bis zu vier Hotels „Vergleichen“, um sie nebeneinander zu sehen.
back-to-results = Zurück zu den Ergebnissen
try-again = Erneut versuchen
new-search = Neue Suche starten

## What is wrong with a search. $text is what the traveller typed.

error-no-destination = Geben Sie ein Reiseziel ein.
error-many-destinations = Sie können höchstens { $most } Reiseziele auf einmal suchen.
error-unknown-place = Wir kennen keinen Ort namens „{ $text }“.
error-unknown-place-in = Wir kennen keinen Ort namens „{ $text }“ im Gebiet „{ $area }“.
error-unsure-place = Wir sind nicht sicher, welcher Ort mit „{ $text }“ gemeint ist.
error-large-place = { $place }: Dieses Gebiet ist für eine Suche zu groß. Wählen Sie dort einen Ort.
error-no-geocoder = Die Adresssuche ist gerade nicht verfügbar.
error-city-and-near = Geben Sie entweder ein Reiseziel oder einen Punkt auf der Karte an, nicht beides.
error-point = Geben Sie den Punkt als Breiten- und Längengrad an, z. B. 48.8584,2.2945.
error-radius = Geben Sie den Umkreis in Kilometern an, von 0.1 bis { $most }.
error-no-check-in = Wählen Sie einen Anreisetag.
error-no-check-out = Wählen Sie einen Abreisetag.
error-date = „{ $text }“ ist kein Datum. Schreiben Sie es so: 2027-05-31.
error-ambiguous-date = „{ $text }“ kann { $dates } bedeuten. Wählen Sie den Tag im Kalender oder schreiben Sie den Monat aus.
error-past-date = Dieser Tag ist schon vorbei: Am Reiseziel ({ $place }) ist heute { $date }.
error-far-date = Die Anreise darf höchstens zwei Jahre in der Zukunft liegen.
error-backwards-stay = Die Abreise muss nach der Anreise liegen.
error-long-stay = Ein Aufenthalt darf höchstens { $most } Nächte dauern.
error-adults = Geben Sie für Erwachsene eine ganze Zahl von 1 bis { $most } an.
error-children = Geben Sie das Alter jedes Kindes an (0 bis 17), für höchstens { $most } Kinder.
error-rooms = Geben Sie für Zimmer eine ganze Zahl von 1 bis { $most } an.
error-room-without-adult = Pro Zimmer ist mindestens ein Erwachsener nötig.
error-currency = „{ $text }“ ist kein Währungscode. Geben Sie drei Buchstaben ein, z. B. EUR oder USD.
error-price = Geben Sie den Preis als Zahl an, z. B. 120.
error-price-order = Der Höchstpreis liegt unter dem Mindestpreis.
error-distance = Geben Sie die Entfernung in Kilometern an, z. B. 2.5.
error-score = Geben Sie eine Bewertung von 0 bis { $most } an, z. B. 8.5.
error-whole-number = Geben Sie eine ganze Zahl von { $least } bis { $most } an.
error-offset = Geben Sie eine ganze Zahl ab 0 an.
error-choice = „{ $text }“ steht nicht zur Auswahl. Möglich sind: { $choices }.
error-near-choice = Meinten Sie „{ $choice }“?
error-twice = „{ $field }“ wurde zweimal mit unterschiedlichen Werten angegeben.
error-flag = „{ $field }“ muss „true“ oder „false“ sein.
error-long-text = Hier sind höchstens { $most } Zeichen erlaubt.
error-empty-name = Ein Name muss mindestens einen Buchstaben oder eine Ziffer enthalten.
error-rule-found = Nach „{ $previous }“ muss { $expected } folgen, dort steht aber „{ $text }“.
error-rule-start = Am Anfang muss { $expected } stehen, dort steht aber „{ $text }“.
error-rule-end = Nach „{ $previous }“ muss { $expected } folgen, die Regel endet dort aber.
expected-term = ein Ausstattungsmerkmal oder ein Vergleich
expected-number = eine Zahl wie 4 oder 99.50
expected-operator = eines der Zeichen { $operators }
error-rule-bracket = Zu einer „)“ fehlt die öffnende Klammer.
error-rule-depth = Klammern und „not“ dürfen höchstens { $most } Ebenen tief verschachtelt sein.
error-rule-terms = Eine Regel darf höchstens { $most } Vergleiche und Ausstattungsmerkmale enthalten.
error-rule-word = „{ $text }“ ist weder ein Ausstattungsmerkmal noch eines dieser Wörter: { $words }.

## Starting a watch. A "watch" is a price alert: we check a price again and again, and say when it falls.

watch-this-price = Preis beobachten
watch-invitation = Auf Wunsch sagen wir Ihnen Bescheid, wenn er sinkt.
watch-lowest-now = Aktuell niedrigster Preis
watch-when = Wann sollen wir Sie benachrichtigen?
watch-when-falls = Wenn der Preis um mindestens { $percent } % sinkt
watch-when-below = Wenn der Gesamtpreis unter meinem Wunschpreis liegt
watch-when-booked = Wenn es günstiger ist als meine Buchung
watch-below = Wunschpreis für den ganzen Aufenthalt in { $currency }
watch-booked = Gesamtpreis Ihrer Buchung in { $currency }
watch-cancel-by = Letzter Tag für die kostenlose Stornierung
watch-meals = Gebuchte Verpflegung
watch-booked-note = Wir vergleichen nur Angebote inklusive Steuern, mit kostenloser Stornierung und mindestens Ihrer Verpflegung.
watch-days = Anreisetag
watch-days-own = Nur meine Reisedaten
watch-days-nearby =
    { $count ->
        [one] Auch { $count } Tag früher oder später
       *[other] Auch bis zu { $count } Tage früher oder später
    }
watch-how = Wie sollen wir Sie benachrichtigen?
watch-how-note = Ihr Preisalarm bekommt eine eigene Seite mit Feed. Sie brauchen kein Konto.
watch-email = E-Mail-Adresse (optional)
watch-more-ways = Weitere Wege: ntfy-App oder Webhook
watch-ntfy = Adresse Ihres ntfy-Themas
watch-webhook = Adresse Ihres Webhooks
watch-start = Preisalarm erstellen

## A watch's page

watch-title = Preisalarm
watches-yours = Ihre Preisalarme
watch-target-fall = Wir benachrichtigen Sie, wenn der Preis sinkt.
watch-target-below = Wir benachrichtigen Sie, wenn der Gesamtpreis unter { $amount } liegt.
watch-target-booked = Wir benachrichtigen Sie, wenn ein Angebot zu gleichen Bedingungen weniger kostet als Ihre Buchung ({ $amount }).
watch-ends = Der Preisalarm läuft am { $date } ab.
watch-paused = Dieser Preisalarm ist pausiert.
watch-ended = Dieser Preisalarm ist abgelaufen. Er wird in einigen Tagen gelöscht.
watch-keep-address = Speichern Sie diese Seite als Lesezeichen. Der Link ist der einzige Schlüssel zu Ihrem Preisalarm. Geben Sie ihn daher nicht weiter.
watch-unchecked = Noch nicht geprüft.
watch-next-check = Wir prüfen den Preis in { $wait } erneut.
watch-no-offer = Wir haben kein Angebot mit gesichertem Preis gefunden.
watch-all-prices = Alle Preise ansehen
watch-chart = Diagramm zum Verlauf des niedrigsten Gesamtpreises.
watch-missing-sites = Von { $sites } haben wir keine vollständige Antwort erhalten. Es kann also günstigere Preise geben.
watch-trouble-sites = Kein Portal hat geantwortet, daher konnten wir den Preis nicht prüfen. Wir versuchen es weiter.
watch-trouble-uncovered = Bei keinem der Portale, die wir vergleichen, lässt sich nach dieser Reise suchen. Daher können wir den Preis nicht prüfen.
watch-trouble-quota = Unser Suchkontingent bei den Portalen ist vorerst aufgebraucht. Wir prüfen den Preis, sobald wir wieder suchen können.
watch-trouble-search = Diese Suche können wir nicht mehr ausführen. Bitte erstellen Sie einen neuen Preisalarm.
watch-trouble-late = Unsere Preisprüfungen verzögern sich gerade.
watch-trouble-off = Preisalarme sind hier deaktiviert. Daher prüfen wir den Preis nicht.
watch-notices = Benachrichtigungen
watch-no-notices = Noch keine.
watch-channels = So benachrichtigen wir Sie
watch-feed = Im Feedreader abonnieren (Atom)
watch-by-email = Per E-Mail
watch-by-ntfy = In der ntfy-App
watch-by-webhook = Per Webhook
watch-webhook-secret = Geheimer Schlüssel zum Prüfen der Signatur
watch-email-unconfirmed = Noch nicht bestätigt. Öffnen Sie den Link in unserer E-Mail. Pro Adresse senden wir höchstens eine solche E-Mail im Monat.
watch-undelivered = Wir konnten die letzte Nachricht nicht zustellen.
watch-delivery-retry = Wir versuchen es erneut.
watch-pause = Pausieren
watch-resume = Fortsetzen
watch-delete = Löschen
watch-delete-sure = Ja, Preisalarm löschen
watch-deleted-title = Preisalarm gelöscht
watch-deleted = Wir haben den Preisalarm gelöscht, ebenso alle Adressen, die Sie dafür angegeben haben.
watch-demo = In der Demo können Sie die Preise senken und sehen, was passiert.
watch-demo-lower = Demo-Preise senken

## Alerts, which go by e-mail, to a feed or to a phone

notice-fell = { $subject }: jetzt { $total } statt { $previous }
notice-below = { $subject }: jetzt { $total }, also unter Ihrem Preis von { $target }
notice-booked = Prüfen Sie das Zimmer und buchen Sie es, bevor Sie Ihre bisherige Buchung stornieren. Diese können Sie bis { $date } kostenlos stornieren.
notice-failing = Wir können Ihren Preisalarm nicht prüfen – { $subject }
notice-ended = Ihr Preisalarm ist abgelaufen – { $subject }
notice-offer-link = Zum Angebot:
notice-watch-link = Ihr Preisalarm:
mail-unsubscribe-link = Alle E-Mails von uns abbestellen:
mail-confirm-subject = Bestätigen Sie Ihren Preisalarm
mail-confirm = Jemand hat uns gebeten, Preisbenachrichtigungen für folgende Reise an diese Adresse zu senden:
mail-confirm-link = Wenn Sie das waren, bestätigen Sie bitte hier:
mail-confirm-ignore = Wenn nicht, müssen Sie nichts tun. Ohne Ihre Bestätigung senden wir keine Benachrichtigungen.

## The pages that an e-mail links to

confirm-title = Bestätigen Sie Ihre E-Mail-Adresse
confirm-text = Danach senden wir die Benachrichtigungen zu Ihren Preisalarmen an diese Adresse.
confirm-button = Bestätigen
confirmed-title = Adresse bestätigt
confirmed-text = Wir senden Ihnen eine E-Mail, wenn ein Preis sinkt.
unsubscribe-title = Alle E-Mails abbestellen
unsubscribe-text = Wir löschen Ihre E-Mail-Adresse aus allen Preisalarmen.
unsubscribed-title = E-Mails abbestellt
unsubscribed-text = Wir haben Ihre E-Mail-Adresse aus allen Preisalarmen gelöscht.

## Why a watch is refused

watch-refused-title = Dieser Preisalarm lässt sich nicht erstellen
watch-refused-off = Preisalarme sind hier deaktiviert.
watch-refused-admin = Nur wer diese Website betreibt, kann hier Preisalarme erstellen.
watch-refused-visitor = Sie haben die Höchstzahl an Preisalarmen pro Person erreicht ({ $most }). Löschen Sie einen und versuchen Sie es erneut.
watch-refused-full = Mehr Preisalarme können wir derzeit nicht prüfen. Bitte versuchen Sie es an einem anderen Tag erneut.
watch-refused-emails = Sie haben heute zu viele E-Mail-Adressen angegeben. Versuchen Sie es morgen erneut oder lassen Sie die Adresse weg.
error-watch-total = Geben Sie den Gesamtpreis als Zahl über null an, z. B. 250.
error-watch-two-totals = Geben Sie entweder einen Wunschpreis oder den Gesamtpreis einer Buchung an, nicht beides.
error-watch-booking = Ein Preisalarm für eine Buchung ist nur für ein einzelnes Hotel und die gebuchten Reisedaten möglich.
error-watch-cancel-by = Wählen Sie den letzten Tag für die kostenlose Stornierung, frühestens heute und spätestens den Anreisetag.
error-watch-too-late = Für einen Preisalarm ist es zu spät, weil der Check-in für diesen Aufenthalt schon begonnen hat.
error-watch-hotel = Dieses Hotel kennen wir nicht.
error-email = Geben Sie eine E-Mail-Adresse ein, z. B. name@example.com.
error-no-email = Wir können von hier aus keine E-Mails senden.
error-web-address = Geben Sie eine Webadresse ein, z. B. { $example }.
error-private-address = An eine Adresse in einem privaten Netzwerk können wir nichts senden.
