### French. Translated by a language model.

## The language itself

language-name = Français
language-direction = ltr
comma = {", "}
two-sentences = { $first } { $second }
quoted = « { $text } »
verbatim = { $text }

## Every page

language = Langue
skip-to-results = Aller aux résultats
demo-tag = Démo
demo-note = Ici, tous les hôtels, sites et prix sont fictifs.
footer-promise = Aucun site ne paie pour son classement et personne ne vous piste ici. Vous réservez auprès du site, pas chez nous.
footer-places = Noms et coordonnées des lieux :
footer-translated = Les traductions ont été réalisées par un modèle de langage.

## The first page

home-title = Comparez les prix des hôtels
home-heading-1 = Chaque hôtel, une seule fois.
home-heading-2 = Le vrai total de chaque site.
home-lead = En une recherche, voyez le prix de tout votre séjour sur chaque site de réservation.
home-no-sites = Aucun site de réservation n’est encore connecté : les recherches ne donneront rien pour l’instant.
home-try = Essayez
recent-heading = Vos recherches récentes
recent-forget = Effacer les recherches récentes
promises-label = Comment nous comparons les prix
promise-total-heading = Tout le séjour
promise-total = Chaque prix est le total pour vos dates et tous les voyageurs, avec tous les frais indiqués par le site.
promise-order-heading = Le moins cher d’abord
promise-order = Seul le prix détermine le classement. Rien n’est sponsorisé.
promise-open-heading = Rien à cacher
promise-open = Si un site n’a pas répondu ou ne précise pas si les taxes sont comprises, nous vous le disons.

## The search form

where-to = Où allez-vous ?
where-to-hint = Ville, île, monument ou aéroport
where-to-other = Autre destination
suggestions-label = Destinations et hôtels
check-in = Arrivée
check-out = Départ
guests = Voyageurs
guests-unchosen = Indiquer les voyageurs
adults = Adultes
children = Enfants
rooms = Chambres
children-ages = Âge des enfants à l’arrivée
child-age = Âge de l’enfant { $number }
child-none = Pas d’enfant
child-choose-age = Choisir
child-under-one = Moins de 1 an
child-years =
    { $count ->
        [one] { $count } an
       *[other] { $count } ans
    }
step-down = { $what } : diminuer le nombre
step-up = { $what } : augmenter le nombre
calendar-label = Choisissez vos dates
calendar-choose-check-in = Choisissez la date d’arrivée
calendar-choose-check-out = Choisissez la date de départ
calendar-previous = Mois précédent
calendar-next = Mois suivant
done = Valider
search = Rechercher
change-search = Modifier la recherche
update-prices = Actualiser les prix
adult-count =
    { $count ->
        [one] { $count } adulte
       *[other] { $count } adultes
    }
child-count =
    { $count ->
        [one] { $count } enfant
       *[other] { $count } enfants
    }
room-count =
    { $count ->
        [one] { $count } chambre
       *[other] { $count } chambres
    }
night-count =
    { $count ->
        [one] { $count } nuit
       *[other] { $count } nuits
    }

## Destinations

place-kind =
    .city = Ville
    .town = Localité
    .resort = Station touristique
    .island = Île
    .region = Région
    .country = Pays
    .park = Parc
    .neighbourhood = Quartier
    .landmark = Lieu d’intérêt
    .airport = Aéroport
    .station = Gare
    .address = Adresse
    .point = Point sur la carte
place-kind-in = { $kind } · { $area }
place-within = { $place } et { $km } km alentour
hotels-in = Hôtels : { $places }
hotels-near = Hôtels à proximité : { $places }
hotels-in-or-near = Hôtels : { $places } et environs
hotels-within = Hôtels : { $place } et { $km } km alentour
did-you-mean = Vous cherchiez peut-être :

## Filters and order

filters = Filtres
filters-set = Vos filtres
filters-clear = Tout effacer
filter-remove = Retirer le filtre { $filter }
filters-apply = Voir les hôtels
filters-show =
    { $count ->
        [one] Voir { $count } hôtel
       *[other] Voir { $count } hôtels
    }
filter-heading =
    .stars = Étoiles
    .rating = Note des voyageurs
    .free_cancellation = Annulation
    .board = Repas
    .beds = Lits
    .lodging = Type d’hébergement
filter-price = Prix par nuit
filter-price-from = Min.
filter-price-to = Max.
filter-price-lowest = Prix minimum par nuit
filter-price-highest = Prix maximum par nuit
filter-currency = Devise
filter-distance = Distance du centre
filter-distance-from-place = Distance
filter-facilities = Équipements
filter-name = Nom de l’hôtel
filter-lodging-note = Les hébergements de type inconnu sont exclus.
filter-any = Tout
filter-advanced = Options avancées
filter-condition = Règle personnalisée
filter-condition-help = Écrivez-la en anglais, comme dans l’exemple. Vous pouvez utiliser { $words } ainsi que tous les équipements.
filter-page-size = Hôtels par page
kilometres = { $km } km
score-or-more = { $score }+
chip-price-from = À partir de { $amount } par nuit
chip-price-to = Jusqu’à { $amount } par nuit
chip-distance = À { $km } km max.
chip-rating = Note : { $score }+
chip-stars =
    { $count ->
        [one] { $choices } étoile
       *[other] { $choices } étoiles
    }
chip-beds =
    { $count ->
        [one] { $choices } lit
       *[other] { $choices } lits
    }
sort = Trier
sort-order =
    .price = Prix croissant
    .rating = Mieux notés
    .value = Qualité-prix
    .stars = Étoiles
    .distance = Distance
    .name = Nom
lodging =
    .hotel = Hôtel
    .resort = Complexe hôtelier
    .apartment = Appartement
    .house = Maison de vacances
    .guest_house = Maison d’hôtes
    .hostel = Auberge de jeunesse
    .motel = Motel
    .camping = Camping
board =
    .room_only = Sans repas
    .breakfast = Petit-déjeuner compris
    .half_board = Demi-pension
    .full_board = Pension complète
    .all_inclusive = Tout compris
facility =
    .wifi = Wi-Fi
    .parking = Parking
    .pool = Piscine
    .gym = Salle de sport
    .spa = Spa
    .pets = Animaux acceptés
    .breakfast = Petit-déjeuner proposé
    .restaurant = Restaurant
    .bar = Bar
    .air_conditioning = Climatisation
    .kitchen = Cuisine
    .accessible = Accès en fauteuil roulant
    .airport_shuttle = Navette aéroport
    .ev_charging = Borne de recharge

## The results

hotel-count =
    { $count ->
        [one] { $count } hôtel
       *[other] { $count } hôtels
    }
hotel-count-so-far =
    { $count ->
        [one] { $count } hôtel pour l’instant
       *[other] { $count } hôtels pour l’instant
    }
looking-for-cheaper = Recherche d’hôtels moins chers…
looking-for-more = Recherche d’autres hôtels…
new-prices = Voir les nouveaux prix
prices-checked = Prix vérifiés { $age }.
age-now = à l’instant
age-minutes = il y a { $count } min
age-hours =
    { $count ->
        [one] il y a { $count } heure
       *[other] il y a { $count } heures
    }
age-days =
    { $count ->
        [one] il y a { $count } jour
       *[other] il y a { $count } jours
    }
prices-refresh = Actualiser
cheapest-page =
    { $count ->
        [one] Voici l’hôtel le moins cher sur { $sites }.
       *[other] Voici les { $count } hôtels les moins chers sur { $sites }.
    }
cheapest-next-page =
    { $count ->
        [one] Voici l’hôtel suivant, par prix croissant, sur { $sites }.
       *[other] Voici les { $count } hôtels suivants, par prix croissant, sur { $sites }.
    }
all-sites = l’ensemble des { $count } sites
cheapest-before-taxes = Les taxes peuvent modifier le classement.
top-by-rating = La liste inclut les hôtels les mieux notés sur { $site }.
top-by-stars = La liste inclut les hôtels ayant le plus d’étoiles sur { $site }.
complete-up-to = La liste inclut tous les hôtels proposés sur { $site } jusqu’à { $total } pour votre séjour.
top-only = { $site } n’affiche que { $count } hôtels à la fois : il peut y en avoir de moins chers.
top-only-for-hotel = { $site } n’affiche que { $count } hôtels à la fois : certaines offres ont pu nous échapper.
proof-end = À partir d’ici, il peut manquer des hôtels proposés sur { $sites }.
find-more = Chercher d’autres hôtels
find-more-note = Il y en a peut-être d’autres sur { $sites }.
unranked-heading = Prix non comparables
unranked-note = Ces prix sont incertains pour votre séjour ou ne peuvent pas être convertis en { $currency }. Vérifiez-les sur le site.
pages-label = Pages
page-previous = Précédent
page-next = Suivant
page-range = { $first } à { $last } sur { $total }
page-past-end = La liste se termine avant cette page.
download = Télécharger toutes les offres en tableau (CSV)
technical-details = Détails techniques de cette recherche
rates-date = Les prix sont convertis aux taux de change du { $date }. Le taux de votre banque sera différent.
rates-old = Certains taux de change datent du { $date } : les prix convertis peuvent être inexacts.
address-credit = Adresse issue des données des contributeurs d’OpenStreetMap

## Nearby days

days-heading = Autres dates d’arrivée
days-note = Le total le plus bas pour chaque date d’arrivée.
days-note-unproven = * Prix le plus bas vu jusqu’ici. Il y a peut-être moins cher.
days-lowest = La moins chère de ces dates
days-unknown = Pas encore vérifié
days-none = Aucune offre
days-check-all = Vérifier ces dates

## No results

empty-uncovered-heading = Aucun site ne couvre cette destination
empty-uncovered = Aucun des sites que nous comparons ne propose d’hôtel ici. Essayez une autre destination.
asking-sites = Consultation des sites…
empty-waiting = Les hôtels s’affichent ici à mesure que les sites répondent.
empty-failed-heading = Aucun site n’a pu répondre
empty-failed = Cela ne veut pas dire qu’il n’y a pas d’hôtels. Veuillez réessayer plus tard.
empty-heading = Aucun résultat
empty-partial-heading = Aucun résultat parmi les offres reçues
empty-try-other = Essayez d’autres dates ou une destination proche.
empty-look-wider = Chercher dans un rayon de { $km } km
empty-many-filters = Retirer un seul filtre ne suffirait pas. Effacez-les tous ou essayez d’autres dates.
empty-drop-filter = Essayez de retirer un filtre :
empty-without =
    { $count ->
        [one] { $count } hôtel sans ce filtre
       *[other] { $count } hôtels sans ce filtre
    }
empty-without-at-least =
    { $count ->
        [one] au moins { $count } hôtel sans ce filtre
       *[other] au moins { $count } hôtels sans ce filtre
    }

## The map

map = Carte
map-label = Carte des hôtels de cette page
map-search-area = Rechercher dans cette zone
map-loading = Chargement de la carte…
map-note = La carte affiche les hôtels de cette page.
map-note-lacking = Il en manque certains, car aucun site n’indique leur emplacement.
map-no-streets = Les rues ne peuvent pas être affichées.
map-show-streets = Afficher le plan des rues
map-centre = Centre
map-zoom-in = Zoom avant
map-zoom-out = Zoom arrière

## A hotel and its offers

star-count =
    { $count ->
        [one] { $count } étoile
       *[other] { $count } étoiles
    }
rating = Note : { $score } sur 10
review-count =
    { $count ->
        [one] { $count } avis
       *[other] { $count } avis
    }
bed-count =
    { $count ->
        [one] { $count } lit
       *[other] { $count } lits
    }
distance-from-centre = À { $km } km du centre
distance-from-place = { $place } à { $km } km
total-for-nights =
    { $nights ->
        [one] total pour { $nights } nuit
       *[other] total pour { $nights } nuits
    }
total-for-rooms =
    { $nights ->
        [one] total pour { $rooms } chambres, { $nights } nuit
       *[other] total pour { $rooms } chambres, { $nights } nuits
    }
per-night = { $amount } par nuit
saving = { $amount } de moins que sur { $site }
via = via { $site }
offer-cheapest = Prix le plus bas
offer-lowest-before-taxes = Prix le plus bas hors taxes
offer-lowest-found = Prix le plus bas trouvé
free-cancellation = Annulation gratuite
taxes-included = Taxes comprises
taxes-excluded = Taxes en plus
taxes-unknown = Taxes éventuelles en plus
taxes-elsewhere = { $amount } taxes comprises via { $site }
price-from = dès { $amount }
price-perhaps = { $amount } (non confirmé)
price-converted = prix d’origine : { $amount }
price-not-converted = Conversion en { $currency } impossible
price-old = Ancien prix, vu pour la dernière fois { $age }
price-starting = Prix de base. Il peut être plus élevé à vos dates
doubt-unconfirmed = Vérifiez que ce prix couvre toutes vos nuits et vos chambres
doubt-nights = Vérifiez qu’il s’agit du total pour vos nuits
doubt-party = Vérifiez que ce prix couvre tous les voyageurs et toutes les chambres
doubt-children = Prix à vérifier : le tarif enfant peut être différent
doubt-charges = Prix à vérifier : les taxes et frais peuvent différer
doubt-range = Le plus bas d’une fourchette de prix
doubt-several = Prix à vérifier : le site en affiche plusieurs
doubt-out-of-line = Prix à vérifier : il est très différent des autres
view = Voir
view-at = Voir { $hotel } sur { $seller }
other-offers =
    { $count ->
        [one] { $count } autre offre
       *[other] { $count } autres offres
    }
all-offers = Toutes les offres et infos
details = Détails

## A hotel's page

this-hotel = Cet hôtel
hotel-offers-heading = Offres pour votre séjour
hotel-no-offer = Nous n’avons trouvé aucune offre dans cet hôtel pour ces dates et ces voyageurs. Essayez d’autres dates.
terms-basic = Ni repas ni annulation gratuite annoncés
terms-unranked = Prix à vérifier sur le site
terms-extra = { $amount } de plus que le prix le plus bas
terms-note = Les offres peuvent concerner des chambres différentes.
hotel-days-heading = Cet hôtel à d’autres dates
location-heading = Emplacement
location-sketch = Emplacement de l’hôtel par rapport aux lieux indiqués ici
location-nearby = À proximité, à vol d’oiseau
centre-of = { $place } (centre)
directions = Itinéraire sur { $service }
history-heading = Historique des prix
history-note = Le prix de chaque site pour la même chambre et aux mêmes conditions, relevé à chaque recherche de ce séjour.
history-chart = Graphique de l’évolution du prix sur chaque site. Les chiffres figurent dans le tableau ci-dessous.
history-site = Site
history-lowest = Min.
history-highest = Max.
history-latest = Dernier

## Comparing

compare = Comparer
compare-hotel = Comparer { $hotel }
compare-chosen = Comparer les hôtels cochés
compare-count =
    { $count ->
        [one] Comparer { $count } hôtel
       *[other] Comparer { $count } hôtels
    }
compare-clear = Effacer
compare-heading =
    { $count ->
        [one] { $count } hôtel
       *[other] Comparatif de { $count } hôtels
    }
compare-no-offer = { $hotel } : aucune offre trouvée pour ce séjour.
compare-waiting = { $hotel } : consultation des sites…
compare-total = Total
compare-no-price = Aucun prix à comparer
compare-best-offer = Meilleure offre
compare-free-cancellation = Avec annulation gratuite
not-stated = Non précisé
yes = Oui

## How the sites answered

site-count =
    { $count ->
        [one] { $count } site
       *[other] { $count } sites
    }
site-waiting = en attente
site-looking = la recherche continue
site-skipped = non consulté
site-done = a répondu
site-partial = a répondu en partie
site-failed = n’a pas répondu
sites-waiting = Certains sites n’ont pas encore répondu.
sites-wait = Attendre tous les sites
sites-incomplete = Nous avons la réponse complète de { $answered } des { $count } sites. Il existe donc peut-être des prix plus bas.
sites-incomplete-only = La réponse du site est incomplète. Il existe donc peut-être des prix plus bas.
reason-cannot-filter = Nous n’avons pas consulté { $site } : le filtre « { $filter } » n’y est pas disponible.
reason-shows-some = { $site } ne renseigne pas toujours le critère « { $filter } ».
reason-one-deal = { $site } n’affiche qu’une offre par hôtel.
reason-some-towns = Sur { $sites }, notre recherche ne couvre que { $towns } : il peut manquer des hôtels d’autres localités.
reason-no-positions = { $site } n’indique pas l’emplacement de ses hôtels.
reason-no-children = Nous n’avons pas consulté { $site } : nous ne pouvons pas y chercher de séjour avec enfants.
reason-one-room = Nous n’avons pas consulté { $site } : nous ne pouvons y chercher qu’une seule chambre.
reason-over-limit = Nous n’avons pas consulté { $site } : ce site accepte au maximum { $limit }.
guest-count =
    { $count ->
        [one] { $count } voyageur
       *[other] { $count } voyageurs
    }
reason-short-notice = Nous n’avons pas consulté { $site } : la date d’arrivée est trop proche pour ce site.
reason-our-fault = Nous n’avons pas pu consulter { $site } en raison d’un problème de notre côté.
reason-busy = Le site { $site } est surchargé en ce moment.
reason-quota = Nous avons atteint notre limite de recherches sur { $site } pour l’instant.
reason-timeout = { $site } n’a pas répondu à temps.
reason-unreachable = { $site } était injoignable.
reason-refused = { $site } nous a refusé l’accès à ses prix.
reason-site-error = { $site } a rencontré un problème technique.
reason-rejected = { $site } n’a pas accepté cette recherche.
reason-unreadable = Nous n’avons pas pu lire la réponse du site { $site }.
reason-unknown-place = { $site } n’a pas trouvé cette destination.
reason-incomplete = { $site } ne nous a pas fourni la liste complète.
reason-stale = Nous affichons ses anciens prix, qui ont pu changer.
reason-partial = Il manque peut-être certaines de ses offres.
reason-retry = Nous réessaierons dans { $wait }.
wait-seconds =
    { $count ->
        [one] { $count } seconde
       *[other] { $count } secondes
    }
wait-minutes =
    { $count ->
        [one] { $count } minute
       *[other] { $count } minutes
    }
wait-hours =
    { $count ->
        [one] { $count } heure
       *[other] { $count } heures
    }
wait-days =
    { $count ->
        [one] { $count } jour
       *[other] { $count } jours
    }

## Pages that report an error

bad-search-title = Modifiez votre recherche
bad-search-correct = Veuillez corriger le champ signalé et relancer la recherche.
bad-search-suggestions = L’une de ces suggestions vous convient-elle ?
not-found-title = Page introuvable
not-found = Il n’y a aucune page à cette adresse.
too-many-title = Trop de recherches
too-many = Vous avez fait beaucoup de recherches en peu de temps. Réessayez dans { $wait }.
bad-link-title = Impossible d’ouvrir cette page
bad-link = Le lien qui mène ici ne fonctionne pas.
back-soon-title = Nous revenons vite
overloaded = Nous sommes très sollicités en ce moment. Réessayez dans quelques secondes.
internal-error-title = Une erreur s’est produite
internal-error = Une erreur s’est produite de notre côté. Veuillez réessayer.
bad-comparison-title = Choisissez les hôtels à comparer
bad-comparison = Cochez « Comparer » sur quatre hôtels au maximum pour les voir côte à côte.
back-to-results = Retour aux résultats
try-again = Réessayer
new-search = Nouvelle recherche

## What is wrong with a search. $text is what the traveller typed.

error-no-destination = Indiquez votre destination.
error-many-destinations = Indiquez au maximum { $most } destinations à la fois.
error-unknown-place = Nous ne connaissons aucun lieu nommé « { $text } ».
error-unknown-place-in = Nous ne connaissons aucun lieu nommé « { $text } » dans la zone « { $area } ».
error-unsure-place = Nous ne savons pas exactement quel lieu correspond à « { $text } ».
error-large-place = { $place } : cette zone est trop vaste pour une seule recherche. Choisissez un lieu plus précis.
error-no-geocoder = La recherche par adresse est indisponible pour le moment.
error-city-and-near = Indiquez une destination ou un point sur la carte, mais pas les deux.
error-point = Indiquez la latitude et la longitude du point en degrés, par exemple 48.8584,2.2945.
error-radius = Indiquez le rayon en kilomètres, de 0.1 à { $most }.
error-no-check-in = Choisissez une date d’arrivée.
error-no-check-out = Choisissez une date de départ.
error-date = « { $text } » n’est pas une date. Utilisez le format 2027-05-31.
error-ambiguous-date = « { $text } » peut signifier { $dates }. Choisissez la date dans le calendrier ou écrivez le mois en toutes lettres.
error-past-date = Cette date est passée : sur place ({ $place }), nous sommes le { $date }.
error-far-date = L’arrivée doit avoir lieu dans deux ans au plus tard.
error-backwards-stay = Le départ doit avoir lieu après l’arrivée.
error-long-stay = Un séjour ne peut pas dépasser { $most } nuits.
error-adults = Le nombre d’adultes doit être un nombre entier de 1 à { $most }.
error-children = Indiquez l’âge de chaque enfant (de 0 à 17 ans), pour { $most } enfants au maximum.
error-rooms = Le nombre de chambres doit être un nombre entier de 1 à { $most }.
error-room-without-adult = Il faut au moins un adulte par chambre.
error-currency = « { $text } » n’est pas un code de devise. Saisissez trois lettres, par exemple EUR ou USD.
error-price = Indiquez le prix en chiffres, par exemple 120.
error-price-order = Le prix maximum est inférieur au prix minimum.
error-distance = Indiquez la distance en kilomètres, par exemple 2.5.
error-score = Indiquez une note de 0 à { $most }, par exemple 8.5.
error-whole-number = Indiquez un nombre entier de { $least } à { $most }.
error-offset = Indiquez un nombre entier supérieur ou égal à 0.
error-choice = « { $text } » ne fait pas partie des choix possibles : { $choices }.
error-near-choice = Vouliez-vous dire « { $choice } » ?
error-twice = « { $field } » apparaît deux fois avec des valeurs différentes.
error-flag = « { $field } » doit avoir la valeur « true » ou « false ».
error-long-text = Ce texte ne doit pas dépasser { $most } caractères.
error-empty-name = Un nom doit contenir au moins une lettre ou un chiffre.
error-rule-found = Après « { $previous } », il faut { $expected }, et non « { $text } ».
error-rule-start = La règle doit commencer par { $expected }, et non par « { $text } ».
error-rule-end = Après « { $previous } », il faut { $expected }, mais la règle s’arrête là.
expected-term = un équipement ou une comparaison
expected-number = un nombre comme 4 ou 99.50
expected-operator = l’un des signes { $operators }
error-rule-bracket = Il y a une « ) » sans parenthèse ouvrante.
error-rule-depth = Les parenthèses et les « not » peuvent s’imbriquer sur { $most } niveaux au maximum.
error-rule-terms = Une règle peut contenir au maximum { $most } comparaisons et équipements.
error-rule-word = « { $text } » n’est ni un équipement ni l’un de ces mots : { $words }.

## Starting a watch. A "watch" is a price alert: we check a price again and again, and say when it falls.

watch-this-price = Suivre ce prix
watch-invitation = Nous pouvons vous prévenir quand il baisse.
watch-lowest-now = Prix le plus bas actuellement
watch-when = Quand vous prévenir ?
watch-when-falls = Quand le prix baisse d’au moins { $percent } %
watch-when-below = Quand le total passe sous un certain montant
watch-when-booked = Quand c’est moins cher que ma réservation
watch-below = Total du séjour, en { $currency }
watch-booked = Total de votre réservation, en { $currency }
watch-cancel-by = Dernier jour d’annulation gratuite
watch-meals = Repas compris dans votre réservation
watch-booked-note = Nous ne comparons que les offres avec annulation gratuite, taxes comprises et au moins les mêmes repas.
watch-days = Date d’arrivée
watch-days-own = Mes dates uniquement
watch-days-nearby =
    { $count ->
        [one] Aussi { $count } jour avant ou après
       *[other] Aussi jusqu’à { $count } jours avant ou après
    }
watch-how = Comment vous prévenir ?
watch-how-note = Votre alerte aura sa propre page, avec un flux. Pas besoin de compte.
watch-email = Adresse e-mail (facultatif)
watch-more-ways = Autres moyens : l’appli ntfy ou un webhook
watch-ntfy = Adresse de votre sujet ntfy
watch-webhook = Adresse de votre webhook
watch-start = Créer l’alerte prix

## A watch's page

watch-title = Alerte prix
watches-yours = Vos alertes prix
watch-target-fall = Nous vous préviendrons quand le prix baissera.
watch-target-below = Nous vous préviendrons quand le total passera sous { $amount }.
watch-target-booked = Nous vous préviendrons quand une offre aux mêmes conditions coûtera moins cher que votre réservation ({ $amount }).
watch-ends = Le { $date }, cette alerte prendra fin.
watch-paused = Cette alerte est en pause.
watch-ended = Cette alerte a pris fin. Elle sera supprimée dans quelques jours.
watch-keep-address = Ajoutez cette page à vos favoris. Son adresse est la seule clé de votre alerte : ne la partagez pas.
watch-unchecked = Pas encore vérifié.
watch-next-check = Prochaine vérification dans { $wait }.
watch-no-offer = Nous n’avons trouvé aucune offre au prix confirmé.
watch-all-prices = Voir tous les prix
watch-chart = Graphique de l’évolution du total le plus bas.
watch-missing-sites = Nous n’avons pas obtenu tous les résultats sur { $sites }. Il existe donc peut-être des prix plus bas.
watch-trouble-sites = Aucun site n’a répondu : nous n’avons pas pu vérifier le prix. Nous continuons d’essayer.
watch-trouble-uncovered = Aucun des sites que nous comparons ne permet de rechercher ce voyage : nous ne pouvons pas vérifier le prix.
watch-trouble-quota = Nous avons atteint notre limite de recherches sur les sites pour l’instant. Les vérifications reprendront dès que possible.
watch-trouble-search = Nous ne pouvons plus effectuer cette recherche. Veuillez créer une nouvelle alerte.
watch-trouble-late = Nos vérifications ont pris du retard.
watch-trouble-off = Les alertes prix sont désactivées ici : nous ne vérifions pas le prix.
watch-notices = Notifications
watch-no-notices = Aucune pour l’instant.
watch-channels = Comment nous vous prévenons
watch-feed = Suivre dans un lecteur de flux (Atom)
watch-by-email = Par e-mail
watch-by-ntfy = Dans l’appli ntfy
watch-by-webhook = Par webhook
watch-webhook-secret = Clé secrète pour vérifier la signature
watch-email-unconfirmed = Adresse pas encore confirmée. Ouvrez le lien dans l’e-mail que nous avons envoyé. Une adresse reçoit au maximum un e-mail de confirmation par mois.
watch-undelivered = Nous n’avons pas pu remettre le dernier message.
watch-delivery-retry = Nous réessaierons.
watch-pause = Mettre en pause
watch-resume = Reprendre
watch-delete = Supprimer
watch-delete-sure = Oui, supprimer cette alerte
watch-deleted-title = Alerte supprimée
watch-deleted = Nous avons supprimé l’alerte et toute adresse que vous y aviez associée.
watch-demo = Dans la démo, vous pouvez faire baisser les prix pour voir ce qui se passe.
watch-demo-lower = Baisser les prix de la démo

## Alerts, which go by e-mail, to a feed or to a phone

notice-fell = { $subject } : maintenant { $total } au lieu de { $previous }
notice-below = { $subject } : maintenant { $total }, sous votre seuil de { $target }
notice-booked = Vérifiez la chambre et réservez-la avant d’annuler votre réservation actuelle. Vous avez jusqu’au { $date } pour annuler celle-ci gratuitement.
notice-failing = Nous ne pouvons pas vérifier le prix de votre alerte – { $subject }
notice-ended = Votre alerte prix a pris fin – { $subject }
notice-offer-link = Voir l’offre :
notice-watch-link = Votre alerte :
mail-unsubscribe-link = Ne plus recevoir aucun e-mail de notre part :
mail-confirm-subject = Confirmez votre alerte prix
mail-confirm = Quelqu’un nous a demandé d’envoyer des notifications de prix à cette adresse, pour ce voyage :
mail-confirm-link = Si c’est bien vous, confirmez ici :
mail-confirm-ignore = Sinon, vous n’avez rien à faire. Nous n’enverrons aucune notification sans votre confirmation.

## The pages that an e-mail links to

confirm-title = Confirmez votre adresse e-mail
confirm-text = Nous enverrons ensuite les notifications de vos alertes prix à cette adresse.
confirm-button = Confirmer
confirmed-title = Adresse confirmée
confirmed-text = Nous vous enverrons un e-mail quand un prix baissera.
unsubscribe-title = Ne plus recevoir d’e-mails
unsubscribe-text = Nous supprimerons votre adresse e-mail de toutes les alertes prix.
unsubscribed-title = Désinscription confirmée
unsubscribed-text = Nous avons supprimé votre adresse e-mail de toutes les alertes prix.

## Why a watch is refused

watch-refused-title = Impossible de créer cette alerte
watch-refused-off = Les alertes prix sont désactivées ici.
watch-refused-admin = Seule la personne qui gère ce site web peut créer une alerte ici.
watch-refused-visitor = Vous avez atteint le nombre maximum d’alertes par personne ({ $most }). Supprimez-en une et réessayez.
watch-refused-full = Nous ne pouvons pas suivre plus d’alertes pour l’instant. Veuillez réessayer un autre jour.
watch-refused-emails = Vous avez indiqué trop d’adresses e-mail aujourd’hui. Réessayez demain ou n’indiquez pas d’adresse.
error-watch-total = Indiquez un total supérieur à zéro, en chiffres, par exemple 250.
error-watch-two-totals = Indiquez le total souhaité ou celui d’une réservation, mais pas les deux.
error-watch-booking = Une alerte sur une réservation ne peut porter que sur un seul hôtel, aux dates réservées.
error-watch-cancel-by = Choisissez le dernier jour d’annulation gratuite, entre aujourd’hui et la date d’arrivée.
error-watch-too-late = Il est trop tard pour suivre le prix de ce séjour : les arrivées ont déjà commencé.
error-watch-hotel = Nous ne connaissons pas cet hôtel.
error-email = Saisissez une adresse e-mail, par exemple nom@example.com.
error-no-email = Nous ne pouvons pas envoyer d’e-mails depuis ce site web.
error-web-address = Saisissez une adresse web, par exemple { $example }.
error-private-address = Nous ne pouvons rien envoyer à une adresse d’un réseau privé.
