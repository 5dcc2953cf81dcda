### Italian. Translated by a language model.

## The language itself

language-name = Italiano
language-direction = ltr
comma = {", "}
two-sentences = { $first } { $second }
quoted = «{ $text }»
verbatim = { $text }

## Every page

language = Lingua
skip-to-results = Vai ai risultati
demo-tag = Demo
demo-note = Qui tutti gli hotel, i siti e i prezzi sono inventati.
footer-promise = Nessun sito paga per la sua posizione e qui nessuno ti traccia. Prenoti sul sito che scegli, non con noi.
footer-places = Nomi e coordinate dei luoghi:
footer-translated = Le traduzioni sono state realizzate da un modello linguistico.

## The first page

home-title = Confronta i prezzi degli hotel
home-heading-1 = Ogni hotel una volta sola.
home-heading-2 = Il vero totale di ogni sito.
home-lead = Con una sola ricerca scopri quanto costa l’intero soggiorno su ogni sito di prenotazione.
home-no-sites = Non è ancora collegato nessun sito di prenotazione: per ora le ricerche non daranno risultati.
home-try = Prova
recent-heading = Le tue ricerche recenti
recent-forget = Cancella le ricerche recenti
promises-label = Come confrontiamo i prezzi
promise-total-heading = L’intero soggiorno
promise-total = Ogni prezzo è il totale per le tue date e per tutti gli ospiti, con tutti i costi indicati dal sito.
promise-order-heading = Prima i più economici
promise-order = L’ordine dipende solo dai prezzi. Niente è sponsorizzato.
promise-open-heading = Niente da nascondere
promise-open = Se un sito non ha risposto o non indica se le tasse sono incluse, te lo diciamo.

## The search form

where-to = Dove vuoi andare?
where-to-hint = Città, isola, attrazione o aeroporto
where-to-other = Altra destinazione
suggestions-label = Destinazioni e hotel
check-in = Check-in
check-out = Check-out
guests = Ospiti
guests-unchosen = Indica gli ospiti
adults = Adulti
children = Bambini
rooms = Camere
children-ages = Età dei bambini al check-in
child-age = Età del bambino { $number }
child-none = Nessun bambino
child-choose-age = Scegli
child-under-one = Meno di 1 anno
child-years =
    { $count ->
        [one] { $count } anno
       *[other] { $count } anni
    }
step-down = { $what }: riduci di uno
step-up = { $what }: aumenta di uno
calendar-label = Scegli le date
calendar-choose-check-in = Scegli la data di check-in
calendar-choose-check-out = Scegli la data di check-out
calendar-previous = Mese precedente
calendar-next = Mese successivo
done = Fatto
search = Cerca
change-search = Modifica ricerca
update-prices = Aggiorna i prezzi
adult-count =
    { $count ->
        [one] { $count } adulto
       *[other] { $count } adulti
    }
child-count =
    { $count ->
        [one] { $count } bambino
       *[other] { $count } bambini
    }
room-count =
    { $count ->
        [one] { $count } camera
       *[other] { $count } camere
    }
night-count =
    { $count ->
        [one] { $count } notte
       *[other] { $count } notti
    }

## Destinations

place-kind =
    .city = Città
    .town = Località
    .resort = Località turistica
    .island = Isola
    .region = Regione
    .country = Nazione
    .park = Parco
    .neighbourhood = Quartiere
    .landmark = Luogo d’interesse
    .airport = Aeroporto
    .station = Stazione
    .address = Indirizzo
    .point = Punto sulla mappa
place-kind-in = { $kind } · { $area }
place-within = { $place } e dintorni, entro { $km } km
hotels-in = Hotel: { $places }
hotels-near = Hotel nelle vicinanze: { $places }
hotels-in-or-near = Hotel: { $places } e dintorni
hotels-within = Hotel: { $place } e dintorni, entro { $km } km
did-you-mean = Forse cercavi:

## Filters and order

filters = Filtri
filters-set = I tuoi filtri
filters-clear = Rimuovi tutti
filter-remove = Rimuovi il filtro { $filter }
filters-apply = Mostra gli hotel
filters-show =
    { $count ->
        [one] Mostra { $count } hotel
       *[other] Mostra { $count } hotel
    }
filter-heading =
    .stars = Stelle
    .rating = Voto degli ospiti
    .free_cancellation = Cancellazione
    .board = Pasti
    .beds = Letti
    .lodging = Tipo di struttura
filter-price = Prezzo a notte
filter-price-from = Da
filter-price-to = A
filter-price-lowest = Prezzo minimo a notte
filter-price-highest = Prezzo massimo a notte
filter-currency = Valuta
filter-distance = Distanza dal centro
filter-distance-from-place = Distanza
filter-facilities = Servizi
filter-name = Nome dell’hotel
filter-lodging-note = Le strutture di cui non conosciamo il tipo sono escluse.
filter-any = Tutti
filter-advanced = Opzioni avanzate
filter-condition = Regola personalizzata
filter-condition-help = Scrivila in inglese, come nell’esempio. Puoi usare { $words } e qualsiasi servizio.
filter-page-size = Hotel per pagina
kilometres = { $km } km
score-or-more = { $score }+
chip-price-from = Da { $amount } a notte
chip-price-to = Fino a { $amount } a notte
chip-distance = Entro { $km } km
chip-rating = Voto { $score }+
chip-stars =
    { $count ->
        [one] { $choices } stella
       *[other] { $choices } stelle
    }
chip-beds =
    { $count ->
        [one] { $choices } letto
       *[other] { $choices } letti
    }
sort = Ordina
sort-order =
    .price = Più economici
    .rating = Voto più alto
    .value = Qualità-prezzo
    .stars = Più stelle
    .distance = Più vicini
    .name = Nome
lodging =
    .hotel = Hotel
    .resort = Resort
    .apartment = Appartamento
    .house = Casa vacanze
    .guest_house = Affittacamere
    .hostel = Ostello
    .motel = Motel
    .camping = Campeggio
board =
    .room_only = Solo pernottamento
    .breakfast = Colazione inclusa
    .half_board = Mezza pensione
    .full_board = Pensione completa
    .all_inclusive = All inclusive
facility =
    .wifi = Wi-Fi
    .parking = Parcheggio
    .pool = Piscina
    .gym = Palestra
    .spa = Spa
    .pets = Animali ammessi
    .breakfast = Colazione disponibile
    .restaurant = Ristorante
    .bar = Bar
    .air_conditioning = Aria condizionata
    .kitchen = Cucina
    .accessible = Accesso in sedia a rotelle
    .airport_shuttle = Navetta aeroportuale
    .ev_charging = Ricarica auto elettriche

## The results

hotel-count =
    { $count ->
        [one] { $count } hotel
       *[other] { $count } hotel
    }
hotel-count-so-far =
    { $count ->
        [one] { $count } hotel finora
       *[other] { $count } hotel finora
    }
looking-for-cheaper = Stiamo cercando hotel più economici…
looking-for-more = Stiamo cercando altri hotel…
new-prices = Mostra i nuovi prezzi
prices-checked = Prezzi verificati { $age }.
age-now = poco fa
age-minutes = { $count } min fa
age-hours =
    { $count ->
        [one] { $count } ora fa
       *[other] { $count } ore fa
    }
age-days =
    { $count ->
        [one] { $count } giorno fa
       *[other] { $count } giorni fa
    }
prices-refresh = Verifica di nuovo
cheapest-page =
    { $count ->
        [one] Questo è l’hotel più economico su { $sites }.
       *[other] Ecco { $count } hotel: sono i più economici su { $sites }.
    }
cheapest-next-page =
    { $count ->
        [one] Questo è l’hotel successivo in ordine di prezzo su { $sites }.
       *[other] Ecco i successivi { $count } hotel in ordine di prezzo su { $sites }.
    }
all-sites = tutti e { $count } i siti
cheapest-before-taxes = Le tasse potrebbero cambiare l’ordine.
top-by-rating = L’elenco include gli hotel con i voti più alti su { $site }.
top-by-stars = L’elenco include gli hotel con più stelle su { $site }.
complete-up-to = L’elenco include tutti gli hotel su { $site } fino a { $total } per il tuo soggiorno.
top-only = { $site } mostra solo { $count } hotel alla volta, quindi potrebbe averne di più economici.
top-only-for-hotel = { $site } mostra solo { $count } hotel alla volta, quindi potrebbe avere offerte che non abbiamo visto.
proof-end = Da qui in poi potrebbero mancare alcuni hotel presenti su { $sites }.
find-more = Cerca altri hotel
find-more-note = Potrebbero essercene altri su { $sites }.
unranked-heading = Prezzi non confrontabili
unranked-note = Questi prezzi non sono certi per il tuo soggiorno o non si possono convertire in { $currency }. Verificali sul sito.
pages-label = Pagine
page-previous = Precedente
page-next = Successiva
page-range = { $first }–{ $last } di { $total }
page-past-end = L’elenco finisce prima di questa pagina.
download = Scarica tutte le offerte in un foglio di calcolo (CSV)
technical-details = Dettagli tecnici della ricerca
rates-date = I prezzi sono convertiti ai tassi di cambio di { $date }. Il tasso della tua banca sarà diverso.
rates-old = Alcuni tassi di cambio risalgono al { $date }, quindi i prezzi convertiti potrebbero essere imprecisi.
address-credit = Indirizzo tratto dai dati dei contributori di OpenStreetMap

## Nearby days

days-heading = Altre date di check-in
days-note = Il totale più basso per ogni data di check-in.
days-note-unproven = * Il prezzo più basso visto finora. Potrebbe costare meno.
days-lowest = La più economica di queste date
days-unknown = Da verificare
days-none = Nessuna offerta
days-check-all = Verifica queste date

## No results

empty-uncovered-heading = Nessun sito copre questa destinazione
empty-uncovered = Nessuno dei siti che confrontiamo ha hotel qui. Prova un’altra destinazione.
asking-sites = Stiamo consultando i siti…
empty-waiting = Gli hotel compaiono qui man mano che i siti rispondono.
empty-failed-heading = Nessun sito ha potuto rispondere
empty-failed = Non significa che non ci siano hotel. Riprova più tardi.
empty-heading = Nessun risultato
empty-partial-heading = Nessun risultato tra le offerte ricevute
empty-try-other = Prova altre date o una località vicina.
empty-look-wider = Cerca entro { $km } km
empty-many-filters = Rimuovere un solo filtro non basta. Rimuovili tutti o prova altre date.
empty-drop-filter = Prova a rimuovere un filtro:
empty-without =
    { $count ->
        [one] { $count } hotel senza questo filtro
       *[other] { $count } hotel senza questo filtro
    }
empty-without-at-least =
    { $count ->
        [one] almeno { $count } hotel senza questo filtro
       *[other] almeno { $count } hotel senza questo filtro
    }

## The map

map = Mappa
map-label = Mappa degli hotel di questa pagina
map-search-area = Cerca in questa zona
map-loading = Caricamento della mappa…
map-note = La mappa mostra gli hotel di questa pagina.
map-note-lacking = Ne mancano alcuni, perché nessun sito ne indica la posizione.
map-no-streets = Non è possibile mostrare le strade.
map-show-streets = Mostra la mappa stradale
map-centre = Centro
map-zoom-in = Ingrandisci
map-zoom-out = Riduci

## A hotel and its offers

star-count =
    { $count ->
        [one] { $count } stella
       *[other] { $count } stelle
    }
rating = Voto { $score } su 10
review-count =
    { $count ->
        [one] { $count } recensione
       *[other] { $count } recensioni
    }
bed-count =
    { $count ->
        [one] { $count } letto
       *[other] { $count } letti
    }
distance-from-centre = A { $km } km dal centro
distance-from-place = { $place } a { $km } km
total-for-nights =
    { $nights ->
        [one] totale per { $nights } notte
       *[other] totale per { $nights } notti
    }
total-for-rooms =
    { $nights ->
        [one] totale per { $rooms } camere, { $nights } notte
       *[other] totale per { $rooms } camere, { $nights } notti
    }
per-night = { $amount } a notte
saving = { $amount } in meno rispetto a { $site }
via = tramite { $site }
offer-cheapest = Prezzo più basso
offer-lowest-before-taxes = Il più basso, tasse escluse
offer-lowest-found = Il più basso trovato
free-cancellation = Cancellazione gratuita
taxes-included = Tasse incluse
taxes-excluded = Tasse escluse
taxes-unknown = Possibili tasse in più
taxes-elsewhere = { $amount } tasse incluse tramite { $site }
price-from = da { $amount }
price-perhaps = { $amount } (da confermare)
price-converted = convertito da { $amount }
price-not-converted = Impossibile convertire in { $currency }
price-old = Prezzo non aggiornato, visto l’ultima volta { $age }
price-starting = Prezzo di partenza. Nelle tue date potrebbe essere più alto
doubt-unconfirmed = Verifica che il prezzo includa tutte le notti e le camere
doubt-nights = Verifica che sia il totale per le tue notti
doubt-party = Verifica che il prezzo includa tutti gli ospiti e le camere
doubt-children = Verifica il prezzo: la tariffa per i bambini potrebbe essere diversa
doubt-charges = Verifica il prezzo: tasse e costi potrebbero essere diversi
doubt-range = Il minimo di una fascia di prezzo
doubt-several = Verifica il prezzo: il sito ne mostra più di uno
doubt-out-of-line = Verifica il prezzo: è molto diverso dagli altri
view = Vedi
view-at = Vedi { $hotel } su { $seller }
other-offers =
    { $count ->
        [one] Un’altra offerta
       *[other] Altre { $count } offerte
    }
all-offers = Tutte le offerte e i dettagli
details = Dettagli

## A hotel's page

this-hotel = Questo hotel
hotel-offers-heading = Offerte per il tuo soggiorno
hotel-no-offer = Non abbiamo trovato offerte in questo hotel per le date e gli ospiti indicati. Prova altre date.
terms-basic = Pasti e cancellazione gratuita non indicati
terms-unranked = Prezzi da verificare sul sito
terms-extra = { $amount } in più rispetto al prezzo più basso
terms-note = Le offerte possono riferirsi a camere diverse.
hotel-days-heading = Questo hotel in altre date
location-heading = Posizione
location-sketch = Posizione dell’hotel rispetto ai luoghi elencati qui
location-nearby = Nei dintorni, in linea d’aria
centre-of = { $place } (centro)
directions = Indicazioni su { $service }
history-heading = Storico dei prezzi
history-note = Il prezzo di ogni sito per la stessa camera e alle stesse condizioni, rilevato ogni volta che qualcuno ha cercato questo soggiorno.
history-chart = Grafico dell’andamento del prezzo su ogni sito. I valori sono nella tabella qui sotto.
history-site = Sito
history-lowest = Minimo
history-highest = Massimo
history-latest = Ultimo

## Comparing

compare = Confronta
compare-hotel = Confronta { $hotel }
compare-chosen = Confronta gli hotel selezionati
compare-count =
    { $count ->
        [one] Confronta { $count } hotel
       *[other] Confronta { $count } hotel
    }
compare-clear = Azzera
compare-heading =
    { $count ->
        [one] { $count } hotel
       *[other] { $count } hotel a confronto
    }
compare-no-offer = { $hotel }: nessuna offerta trovata per questo soggiorno.
compare-waiting = { $hotel }: stiamo consultando i siti…
compare-total = Totale
compare-no-price = Nessun prezzo da confrontare
compare-best-offer = Offerta migliore
compare-free-cancellation = Con cancellazione gratuita
not-stated = Non indicato
yes = Sì

## How the sites answered

site-count =
    { $count ->
        [one] { $count } sito
       *[other] { $count } siti
    }
site-waiting = in attesa
site-looking = la ricerca continua
site-skipped = non consultato
site-done = ha risposto
site-partial = ha risposto in parte
site-failed = non ha risposto
sites-waiting = Alcuni siti non hanno ancora risposto.
sites-wait = Attendi tutti i siti
sites-incomplete = Abbiamo la risposta completa di { $answered } dei { $count } siti, quindi potrebbero esserci prezzi più bassi.
sites-incomplete-only = Il sito non ha dato una risposta completa. Potrebbero quindi esserci prezzi più bassi.
reason-cannot-filter = Non abbiamo consultato { $site } perché non permette di filtrare per «{ $filter }».
reason-shows-some = { $site } non sempre riporta la voce «{ $filter }».
reason-one-deal = { $site } mostra una sola offerta per hotel.
reason-some-towns = Su { $sites } la ricerca ha coperto solo { $towns }, quindi potrebbero mancare hotel di altre località.
reason-no-positions = { $site } non indica la posizione dei suoi hotel.
reason-no-children = Non abbiamo consultato { $site } perché lì non possiamo cercare soggiorni con bambini.
reason-one-room = Non abbiamo consultato { $site } perché lì possiamo cercare una sola camera.
reason-over-limit = Non abbiamo consultato { $site } perché accetta al massimo { $limit }.
guest-count =
    { $count ->
        [one] { $count } ospite
       *[other] { $count } ospiti
    }
reason-short-notice = Non abbiamo consultato { $site } perché non accetta check-in con così poco preavviso.
reason-our-fault = Non abbiamo potuto consultare { $site } per un nostro problema.
reason-busy = Il sito { $site } è sovraccarico al momento.
reason-quota = Per ora abbiamo esaurito le ricerche disponibili su { $site }.
reason-timeout = { $site } non ha risposto in tempo.
reason-unreachable = { $site } non era raggiungibile.
reason-refused = { $site } non ci ha permesso di vedere i suoi prezzi.
reason-site-error = { $site } ha avuto un problema tecnico.
reason-rejected = { $site } non ha accettato questa ricerca.
reason-unreadable = Non siamo riusciti a leggere la risposta di { $site }.
reason-unknown-place = { $site } non ha trovato questa destinazione.
reason-incomplete = Non abbiamo ricevuto l’elenco completo da { $site }.
reason-stale = Mostriamo i suoi prezzi precedenti, che potrebbero essere cambiati.
reason-partial = Potrebbero mancare alcune delle sue offerte.
reason-retry = Riproveremo tra { $wait }.
wait-seconds =
    { $count ->
        [one] { $count } secondo
       *[other] { $count } secondi
    }
wait-minutes =
    { $count ->
        [one] { $count } minuto
       *[other] { $count } minuti
    }
wait-hours =
    { $count ->
        [one] { $count } ora
       *[other] { $count } ore
    }
wait-days =
    { $count ->
        [one] { $count } giorno
       *[other] { $count } giorni
    }

## Pages that report an error

bad-search-title = Modifica la ricerca
bad-search-correct = Correggi il campo evidenziato e ripeti la ricerca.
bad-search-suggestions = Cercavi uno di questi?
not-found-title = Pagina non trovata
not-found = A questo indirizzo non c’è nessuna pagina.
too-many-title = Troppe ricerche
too-many = Hai fatto molte ricerche in poco tempo. Riprova tra { $wait }.
bad-link-title = Impossibile aprire questa pagina
bad-link = Il link che porta qui non funziona.
back-soon-title = Torniamo subito
overloaded = Al momento abbiamo molte richieste. Riprova tra qualche secondo.
internal-error-title = Qualcosa è andato storto
internal-error = Abbiamo avuto un problema. Riprova.
bad-comparison-title = Scegli gli hotel da confrontare
bad-comparison = Seleziona «Confronta» su un massimo di quattro hotel per vederli fianco a fianco.
back-to-results = Torna ai risultati
try-again = Riprova
new-search = Nuova ricerca

## What is wrong with a search. $text is what the traveller typed.

error-no-destination = Indica una destinazione.
error-many-destinations = Puoi cercare al massimo { $most } destinazioni alla volta.
error-unknown-place = Non conosciamo nessun luogo chiamato «{ $text }».
error-unknown-place-in = Non conosciamo nessun luogo chiamato «{ $text }» nella zona «{ $area }».
error-unsure-place = Non siamo sicuri di quale luogo intendi con «{ $text }».
error-large-place = { $place }: la zona è troppo vasta per una sola ricerca. Scegli una località al suo interno.
error-no-geocoder = Al momento la ricerca per indirizzo non è disponibile.
error-city-and-near = Indica una destinazione o un punto sulla mappa, non entrambi.
error-point = Indica latitudine e longitudine del punto in gradi, ad esempio 48.8584,2.2945.
error-radius = Indica il raggio in chilometri, da 0.1 a { $most }.
error-no-check-in = Scegli una data di check-in.
error-no-check-out = Scegli una data di check-out.
error-date = «{ $text }» non è una data. Usa il formato 2027-05-31.
error-ambiguous-date = «{ $text }» può significare { $dates }. Scegli la data nel calendario o scrivi il nome del mese.
error-past-date = Questa data è già passata: sul posto ({ $place }) oggi è { $date }.
error-far-date = Il check-in può essere al massimo tra due anni.
error-backwards-stay = Il check-out deve essere successivo al check-in.
error-long-stay = Un soggiorno può durare al massimo { $most } notti.
error-adults = Per gli adulti indica un numero intero da 1 a { $most }.
error-children = Indica l’età di ogni bambino (da 0 a 17 anni), per un massimo di { $most } bambini.
error-rooms = Per le camere indica un numero intero da 1 a { $most }.
error-room-without-adult = In ogni camera deve esserci almeno un adulto.
error-currency = «{ $text }» non è un codice di valuta. Usa tre lettere, ad esempio EUR o USD.
error-price = Indica il prezzo in cifre, ad esempio 120.
error-price-order = Il prezzo massimo è inferiore al minimo.
error-distance = Indica la distanza in chilometri, ad esempio 2.5.
error-score = Indica un voto da 0 a { $most }, ad esempio 8.5.
error-whole-number = Indica un numero intero da { $least } a { $most }.
error-offset = Indica un numero intero da 0 in su.
error-choice = «{ $text }» non è tra le opzioni possibili: { $choices }.
error-near-choice = Intendevi «{ $choice }»?
error-twice = «{ $field }» compare due volte con valori diversi.
error-flag = «{ $field }» deve essere «true» o «false».
error-long-text = Il testo può contenere al massimo { $most } caratteri.
error-empty-name = Un nome deve contenere almeno una lettera o una cifra.
error-rule-found = Dopo «{ $previous }» serve { $expected }, ma c’è «{ $text }».
error-rule-start = All’inizio serve { $expected }, ma c’è «{ $text }».
error-rule-end = Dopo «{ $previous }» serve { $expected }, ma la regola finisce lì.
expected-term = un servizio o un confronto
expected-number = un numero come 4 o 99.50
expected-operator = uno dei simboli { $operators }
error-rule-bracket = C’è una «)» senza parentesi di apertura.
error-rule-depth = Parentesi e «not» si possono annidare al massimo per { $most } livelli.
error-rule-terms = Una regola può contenere al massimo { $most } confronti e servizi.
error-rule-word = «{ $text }» non è né un servizio né una di queste parole: { $words }.

## Starting a watch. A "watch" is a price alert: we check a price again and again, and say when it falls.

watch-this-price = Segui questo prezzo
watch-invitation = Possiamo avvisarti quando scende.
watch-lowest-now = Prezzo più basso al momento
watch-when = Quando vuoi che ti avvisiamo?
watch-when-falls = Quando il prezzo scende di almeno { $percent }%
watch-when-below = Quando il totale scende sotto una certa cifra
watch-when-booked = Quando costa meno della mia prenotazione
watch-below = Totale del soggiorno, in { $currency }
watch-booked = Totale della tua prenotazione, in { $currency }
watch-cancel-by = Ultimo giorno di cancellazione gratuita
watch-meals = Pasti inclusi nella tua prenotazione
watch-booked-note = Confrontiamo solo offerte con cancellazione gratuita, tasse incluse e almeno gli stessi pasti.
watch-days = Data di check-in
watch-days-own = Solo le mie date
watch-days-nearby =
    { $count ->
        [one] Anche { $count } giorno prima o dopo
       *[other] Anche fino a { $count } giorni prima o dopo
    }
watch-how = Come vuoi che ti avvisiamo?
watch-how-note = Il tuo avviso avrà una pagina dedicata, con un feed. Non serve un account.
watch-email = Indirizzo e-mail (facoltativo)
watch-more-ways = Altri modi: l’app ntfy o un webhook
watch-ntfy = Indirizzo del tuo argomento ntfy
watch-webhook = Indirizzo del tuo webhook
watch-start = Crea avviso di prezzo

## A watch's page

watch-title = Avviso di prezzo
watches-yours = I tuoi avvisi di prezzo
watch-target-fall = Ti avviseremo quando il prezzo scenderà.
watch-target-below = Ti avviseremo quando il totale sarà inferiore a { $amount }.
watch-target-booked = Ti avviseremo quando un’offerta alle stesse condizioni costerà meno della tua prenotazione ({ $amount }).
watch-ends = L’avviso resta attivo fino al { $date }.
watch-paused = Questo avviso è in pausa.
watch-ended = Questo avviso è scaduto. Sarà eliminato tra qualche giorno.
watch-keep-address = Salva questa pagina nei preferiti. Il suo indirizzo è l’unica chiave del tuo avviso, quindi non condividerlo.
watch-unchecked = Non ancora verificato.
watch-next-check = Verificheremo di nuovo tra { $wait }.
watch-no-offer = Non abbiamo trovato offerte con un prezzo certo.
watch-all-prices = Vedi tutti i prezzi
watch-chart = Grafico dell’andamento del totale più basso.
watch-missing-sites = Non abbiamo ricevuto una risposta completa da { $sites }, quindi potrebbero esserci prezzi più bassi.
watch-trouble-sites = Nessun sito ha risposto, quindi non abbiamo potuto verificare il prezzo. Continueremo a provare.
watch-trouble-uncovered = Nessuno dei siti che confrontiamo permette di cercare questo viaggio, quindi non possiamo verificare il prezzo.
watch-trouble-quota = Per ora abbiamo esaurito le ricerche disponibili sui siti. Verificheremo di nuovo appena ne avremo altre.
watch-trouble-search = Non possiamo più fare questa ricerca. Crea un nuovo avviso.
watch-trouble-late = Le nostre verifiche sono in ritardo.
watch-trouble-off = Qui gli avvisi di prezzo sono disattivati, quindi non stiamo verificando il prezzo.
watch-notices = Notifiche
watch-no-notices = Ancora nessuna.
watch-channels = Come ti avvisiamo
watch-feed = Segui con un lettore di feed (Atom)
watch-by-email = Via e-mail
watch-by-ntfy = Nell’app ntfy
watch-by-webhook = Via webhook
watch-webhook-secret = Chiave segreta per verificare la firma
watch-email-unconfirmed = Non ancora confermato. Apri il link nell’e-mail che ti abbiamo inviato. Ogni indirizzo riceve al massimo un’e-mail di conferma al mese.
watch-undelivered = Non siamo riusciti a recapitare l’ultimo messaggio.
watch-delivery-retry = Riproveremo.
watch-pause = Metti in pausa
watch-resume = Riattiva
watch-delete = Elimina
watch-delete-sure = Sì, elimina questo avviso
watch-deleted-title = Avviso eliminato
watch-deleted = Abbiamo eliminato l’avviso e gli eventuali indirizzi che avevi indicato per riceverne le notifiche.
watch-demo = Nella demo puoi far scendere i prezzi per vedere cosa succede.
watch-demo-lower = Abbassa i prezzi della demo

## Alerts, which go by e-mail, to a feed or to a phone

notice-fell = { $subject }: ora { $total } invece di { $previous }
notice-below = { $subject }: ora { $total }, sotto la tua soglia di { $target }
notice-booked = Verifica la camera e prenotala prima di cancellare la prenotazione attuale, che ha la cancellazione gratuita fino al { $date }.
notice-failing = Non possiamo verificare il prezzo del tuo avviso – { $subject }
notice-ended = Il tuo avviso di prezzo è scaduto – { $subject }
notice-offer-link = Vedi l’offerta:
notice-watch-link = Il tuo avviso:
mail-unsubscribe-link = Non ricevere più nessuna e-mail da noi:
mail-confirm-subject = Conferma il tuo avviso di prezzo
mail-confirm = Qualcuno ci ha chiesto di inviare a questo indirizzo notifiche sui prezzi di questo viaggio:
mail-confirm-link = Se la richiesta è tua, conferma qui:
mail-confirm-ignore = Altrimenti non devi fare nulla. Senza la tua conferma non invieremo notifiche.

## The pages that an e-mail links to

confirm-title = Conferma il tuo indirizzo e-mail
confirm-text = Dopo la conferma invieremo a questo indirizzo le notifiche dei tuoi avvisi di prezzo.
confirm-button = Conferma
confirmed-title = Indirizzo confermato
confirmed-text = Ti invieremo un’e-mail quando un prezzo scenderà.
unsubscribe-title = Disattiva tutte le e-mail
unsubscribe-text = Elimineremo il tuo indirizzo e-mail da tutti gli avvisi di prezzo.
unsubscribed-title = E-mail disattivate
unsubscribed-text = Abbiamo eliminato il tuo indirizzo e-mail da tutti gli avvisi di prezzo.

## Why a watch is refused

watch-refused-title = Impossibile creare questo avviso
watch-refused-off = Qui gli avvisi di prezzo sono disattivati.
watch-refused-admin = Solo chi gestisce questo sito web può creare avvisi qui.
watch-refused-visitor = Hai raggiunto il numero massimo di avvisi per persona ({ $most }). Eliminane uno e riprova.
watch-refused-full = Al momento non possiamo gestire altri avvisi. Riprova un altro giorno.
watch-refused-emails = Oggi hai indicato troppi indirizzi e-mail. Riprova domani o lascia vuoto l’indirizzo.
error-watch-total = Indica il totale con un numero maggiore di zero, ad esempio 250.
error-watch-two-totals = Indica il totale desiderato o quello di una prenotazione, non entrambi.
error-watch-booking = Un avviso per una prenotazione può riguardare un solo hotel e solo le date prenotate.
error-watch-cancel-by = Scegli l’ultimo giorno di cancellazione gratuita, tra oggi e il check-in.
error-watch-too-late = È troppo tardi per seguire il prezzo di questo soggiorno: il check-in è già iniziato.
error-watch-hotel = Non conosciamo questo hotel.
error-email = Scrivi un indirizzo e-mail, ad esempio nome@example.com.
error-no-email = Da qui non possiamo inviare e-mail.
error-web-address = Scrivi un indirizzo web, ad esempio { $example }.
error-private-address = Non possiamo inviare messaggi a un indirizzo di una rete privata.
