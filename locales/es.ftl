### Spanish. A language model translated it from en.ftl.

## The language itself

language-name = Español
language-direction = ltr
comma = {", "}
two-sentences = { $first } { $second }
quoted = «{ $text }»
verbatim = { $text }

## Every page

language = Idioma
skip-to-results = Ir a los resultados
demo-tag = Demo
demo-note = Todos los hoteles, sitios y precios que ves aquí son ficticios.
footer-promise = Ningún sitio paga por su posición y aquí nadie te rastrea. Reservas en el sitio que elijas, no con nosotros.
footer-places = Nombres y ubicaciones de lugares:
footer-translated = Las traducciones las hizo un modelo de lenguaje.

## The first page

home-title = Compara precios de hoteles
home-heading-1 = Cada hotel, una sola vez.
home-heading-2 = El total real de cada sitio.
home-lead = Busca una vez y mira cuánto cuesta toda la estancia en cada sitio de reservas.
home-no-sites = Aún no hay sitios de reservas conectados, así que por ahora las búsquedas no darán resultados.
home-try = Prueba con
recent-heading = Tus búsquedas recientes
recent-forget = Borrar búsquedas recientes
promises-label = Cómo comparamos los precios
promise-total-heading = Toda la estancia
promise-total = Cada precio es el total para tus fechas y huéspedes, con todos los cargos que indica el sitio.
promise-order-heading = Lo más barato, primero
promise-order = El orden depende solo del precio. No hay nada patrocinado.
promise-open-heading = Nada oculto
promise-open = Si un sitio no responde o no aclara si incluye los impuestos, te lo decimos.

## The search form

where-to = ¿Adónde vas?
where-to-hint = Ciudad, isla, atracción o aeropuerto
where-to-other = Otro destino
suggestions-label = Destinos y hoteles
check-in = Entrada
check-out = Salida
guests = Huéspedes
guests-unchosen = Elegir huéspedes
adults = Adultos
children = Niños
rooms = Habitaciones
children-ages = Edad de los niños el día de entrada
child-age = Edad del niño { $number }
child-none = Ninguno
child-choose-age = Elegir
child-under-one = Menos de 1 año
child-years =
    { $count ->
        [one] { $count } año
       *[other] { $count } años
    }
step-down = { $what }: quitar uno
step-up = { $what }: agregar uno
calendar-label = Elige tus fechas
calendar-choose-check-in = Elige la fecha de entrada
calendar-choose-check-out = Elige la fecha de salida
calendar-previous = Mes anterior
calendar-next = Mes siguiente
done = Listo
search = Buscar
change-search = Cambiar búsqueda
update-prices = Actualizar precios
adult-count =
    { $count ->
        [one] { $count } adulto
       *[other] { $count } adultos
    }
child-count =
    { $count ->
        [one] { $count } niño
       *[other] { $count } niños
    }
room-count =
    { $count ->
        [one] { $count } habitación
       *[other] { $count } habitaciones
    }
night-count =
    { $count ->
        [one] { $count } noche
       *[other] { $count } noches
    }

## Destinations

place-kind =
    .city = Ciudad
    .town = Localidad
    .resort = Destino turístico
    .island = Isla
    .region = Región
    .country = País
    .park = Parque
    .neighbourhood = Barrio
    .landmark = Atracción
    .airport = Aeropuerto
    .station = Estación
    .address = Dirección
    .point = Punto en el mapa
place-kind-in = { $kind } en { $area }
place-within = A { $km } km o menos de { $place }
hotels-in = Hoteles en { $places }
hotels-near = Hoteles cerca de { $places }
hotels-in-or-near = Hoteles en { $places } y alrededores
hotels-within = Hoteles a { $km } km o menos de { $place }
did-you-mean = Quizá buscas:

## Filters and order

filters = Filtros
filters-set = Tus filtros
filters-clear = Borrar todo
filter-remove = Quitar el filtro { $filter }
filters-apply = Ver hoteles
filters-show =
    { $count ->
        [one] Ver { $count } hotel
       *[other] Ver { $count } hoteles
    }
filter-heading =
    .stars = Estrellas
    .rating = Puntuación
    .free_cancellation = Cancelación
    .board = Comidas
    .beds = Camas
    .lodging = Tipo de alojamiento
filter-price = Precio por noche
filter-price-from = Desde
filter-price-to = Hasta
filter-price-lowest = Precio mínimo por noche
filter-price-highest = Precio máximo por noche
filter-currency = Moneda
filter-distance = Distancia al centro
filter-distance-from-place = Distancia
filter-facilities = Servicios
filter-name = Nombre del hotel
filter-lodging-note = No se muestran los alojamientos cuyo tipo desconocemos.
filter-any = Todo
filter-advanced = Opciones avanzadas
filter-condition = Tu propia regla
filter-condition-help = Escríbela en inglés, como en el ejemplo. Puedes usar { $words } y cualquier servicio.
filter-page-size = Hoteles por página
kilometres = { $km } km
score-or-more = { $score }+
chip-price-from = Desde { $amount } por noche
chip-price-to = Hasta { $amount } por noche
chip-distance = Hasta { $km } km
chip-rating = Puntuación { $score }+
chip-stars =
    { $count ->
        [one] { $choices } estrella
       *[other] { $choices } estrellas
    }
chip-beds =
    { $count ->
        [one] { $choices } cama
       *[other] { $choices } camas
    }
sort = Ordenar
sort-order =
    .price = Menor precio
    .rating = Mejor puntuados
    .value = Calidad-precio
    .stars = Más estrellas
    .distance = Más cerca
    .name = Nombre
lodging =
    .hotel = Hotel
    .resort = Resort
    .apartment = Apartamento
    .house = Casa de vacaciones
    .guest_house = Casa de huéspedes
    .hostel = Hostel
    .motel = Motel
    .camping = Camping
board =
    .room_only = Solo alojamiento
    .breakfast = Desayuno incluido
    .half_board = Media pensión
    .full_board = Pensión completa
    .all_inclusive = Todo incluido
facility =
    .wifi = Wifi
    .parking = Estacionamiento
    .pool = Piscina
    .gym = Gimnasio
    .spa = Spa
    .pets = Admite mascotas
    .breakfast = Desayuno disponible
    .restaurant = Restaurante
    .bar = Bar
    .air_conditioning = Aire acondicionado
    .kitchen = Cocina
    .accessible = Acceso en silla de ruedas
    .airport_shuttle = Traslado al aeropuerto
    .ev_charging = Carga de vehículos eléctricos

## The results

hotel-count =
    { $count ->
        [one] { $count } hotel
       *[other] { $count } hoteles
    }
hotel-count-so-far =
    { $count ->
        [one] { $count } hotel por ahora
       *[other] { $count } hoteles por ahora
    }
looking-for-cheaper = Buscando hoteles más baratos…
looking-for-more = Buscando más hoteles…
new-prices = Ver precios nuevos
prices-checked = Precios consultados { $age }.
age-now = hace un momento
age-minutes = hace { $count } min
age-hours =
    { $count ->
        [one] hace { $count } hora
       *[other] hace { $count } horas
    }
age-days =
    { $count ->
        [one] hace { $count } día
       *[other] hace { $count } días
    }
prices-refresh = Volver a consultar
cheapest-page =
    { $count ->
        [one] Este es el más barato en { $sites }.
       *[other] Estos son los { $count } hoteles más baratos en { $sites }.
    }
cheapest-next-page =
    { $count ->
        [one] Este es el siguiente por precio en { $sites }.
       *[other] Estos son los { $count } siguientes por precio en { $sites }.
    }
all-sites = los { $count } sitios
cheapest-before-taxes = Los impuestos pueden cambiar el orden.
top-by-rating = Se incluyen los hoteles con mejor puntuación en { $site }.
top-by-stars = Se incluyen los hoteles con más estrellas en { $site }.
complete-up-to = Tenemos todos los hoteles de { $site } que cuestan hasta { $total } por tu estancia.
top-only = { $site } solo muestra { $count } hoteles a la vez, así que puede tener otros más baratos.
top-only-for-hotel = { $site } solo muestra { $count } hoteles a la vez, así que puede tener ofertas que no hemos visto.
proof-end = A partir de aquí pueden faltar hoteles de { $sites }.
find-more = Buscar más hoteles
find-more-note = Puede haber más en { $sites }.
unranked-heading = Precios que no podemos comparar
unranked-note = Estos precios no están confirmados para tu estancia o no se pueden convertir a { $currency }. Revísalos en el sitio.
pages-label = Páginas
page-previous = Anterior
page-next = Siguiente
page-range = { $first } a { $last } de { $total }
page-past-end = La lista termina antes de esta página.
download = Descargar todas las ofertas en una hoja de cálculo (CSV)
technical-details = Detalles técnicos de esta búsqueda
rates-date = Los precios convertidos usan el tipo de cambio del { $date }. El de tu banco será distinto.
rates-old = Algunos tipos de cambio son del { $date }, así que los precios convertidos pueden no ser exactos.
address-credit = Dirección obtenida de datos de los colaboradores de OpenStreetMap

## Nearby days

days-heading = Otras fechas de entrada
days-note = El total más bajo para cada fecha de entrada.
days-note-unproven = * El más bajo visto hasta ahora. Puede haber mejores precios.
days-lowest = El precio más bajo de estas fechas
days-unknown = Aún sin consultar
days-none = Sin ofertas
days-check-all = Consultar estas fechas

## No results

empty-uncovered-heading = Ningún sitio cubre este destino
empty-uncovered = Ninguno de los sitios que comparamos tiene hoteles aquí. Prueba con otro destino.
asking-sites = Consultando los sitios…
empty-waiting = Los hoteles aparecerán aquí a medida que responda cada sitio.
empty-failed-heading = Ningún sitio pudo responder
empty-failed = Eso no significa que no haya hoteles. Vuelve a intentarlo más tarde.
empty-heading = Sin resultados
empty-partial-heading = Sin resultados en lo que recibimos de los sitios
empty-try-other = Prueba con otras fechas o un lugar cercano.
empty-look-wider = Buscar en un radio de { $km } km
empty-many-filters = No basta con quitar un filtro. Bórralos todos o prueba con otras fechas.
empty-drop-filter = Prueba sin uno de tus filtros:
empty-without =
    { $count ->
        [one] { $count } hotel sin este filtro
       *[other] { $count } hoteles sin este filtro
    }
empty-without-at-least =
    { $count ->
        [one] al menos { $count } hotel sin este filtro
       *[other] al menos { $count } hoteles sin este filtro
    }

## The map

map = Mapa
map-label = Mapa de los hoteles de esta página
map-search-area = Buscar en esta zona
map-loading = Cargando el mapa…
map-note = El mapa muestra los hoteles de esta página.
map-note-lacking = Faltan algunos porque ningún sitio indica dónde están.
map-no-streets = No se pueden mostrar las calles.
map-show-streets = Ver el mapa de calles
map-centre = Centro
map-zoom-in = Acercar
map-zoom-out = Alejar

## A hotel and its offers

star-count =
    { $count ->
        [one] { $count } estrella
       *[other] { $count } estrellas
    }
rating = Puntuación: { $score } de 10
review-count =
    { $count ->
        [one] { $count } opinión
       *[other] { $count } opiniones
    }
bed-count =
    { $count ->
        [one] { $count } cama
       *[other] { $count } camas
    }
distance-from-centre = a { $km } km del centro
distance-from-place = a { $km } km de { $place }
total-for-nights =
    { $nights ->
        [one] total por { $nights } noche
       *[other] total por { $nights } noches
    }
total-for-rooms =
    { $nights ->
        [one] total por { $rooms } habitaciones, { $nights } noche
       *[other] total por { $rooms } habitaciones, { $nights } noches
    }
per-night = { $amount } por noche
saving = { $amount } menos que en { $site }
via = vía { $site }
offer-cheapest = Precio más bajo
offer-lowest-before-taxes = El más bajo antes de impuestos
offer-lowest-found = El más bajo encontrado
free-cancellation = Cancelación gratis
taxes-included = Impuestos incluidos
taxes-excluded = Impuestos no incluidos
taxes-unknown = Puede no incluir impuestos
taxes-elsewhere = { $amount } con impuestos vía { $site }
price-from = desde { $amount }
price-perhaps = { $amount } (sin confirmar)
price-converted = precio original: { $amount }
price-not-converted = No podemos convertirlo a { $currency }
price-old = Precio antiguo, visto por última vez { $age }
price-starting = Precio base. En tus fechas puede costar más
doubt-unconfirmed = Revisa que incluya todas tus noches y habitaciones
doubt-nights = Comprueba que sea el total de tus noches
doubt-party = Revisa que incluya todos los huéspedes y habitaciones
doubt-children = Revisa el precio: los niños pueden tener otra tarifa
doubt-charges = Revisa el precio: los impuestos y cargos pueden variar
doubt-range = El más bajo de un rango de precios
doubt-several = Revisa el precio: el sitio muestra más de uno
doubt-out-of-line = Revisa el precio: es muy distinto de los demás
view = Ver
view-at = Ver { $hotel } en { $seller }
other-offers =
    { $count ->
        [one] { $count } oferta más
       *[other] { $count } ofertas más
    }
all-offers = Todas las ofertas y detalles
details = Detalles

## A hotel's page

this-hotel = Este hotel
hotel-offers-heading = Ofertas para tu estancia
hotel-no-offer = No encontramos ofertas de este hotel para estas fechas y huéspedes. Prueba con otras fechas.
terms-basic = No se indican comidas ni cancelación gratis
terms-unranked = Precios para revisar en el sitio
terms-extra = { $amount } más que la oferta más barata
terms-note = Las ofertas pueden ser de habitaciones distintas.
hotel-days-heading = Este hotel en otras fechas
location-heading = Ubicación
location-sketch = Ubicación del hotel respecto a los lugares de esta lista
location-nearby = Lugares cercanos, en línea recta
centre-of = { $place } (centro)
directions = Cómo llegar con { $service }
history-heading = Historial de precios
history-note = El precio de cada sitio por la misma habitación y condiciones, cada vez que alguien buscó esta estancia.
history-chart = Gráfico de la evolución del precio en cada sitio. Las cifras están en la tabla de abajo.
history-site = Sitio
history-lowest = Mínimo
history-highest = Máximo
history-latest = Último

## Comparing

compare = Comparar
compare-hotel = Comparar { $hotel }
compare-chosen = Comparar los hoteles marcados
compare-count =
    { $count ->
        [one] Comparar { $count } hotel
       *[other] Comparar { $count } hoteles
    }
compare-clear = Borrar
compare-heading =
    { $count ->
        [one] { $count } hotel
       *[other] Comparación de { $count } hoteles
    }
compare-no-offer = { $hotel }: no encontramos ofertas para esta estancia.
compare-waiting = { $hotel }: consultando los sitios…
compare-total = Total
compare-no-price = Sin precio para comparar
compare-best-offer = Mejor oferta
compare-free-cancellation = Con cancelación gratis
not-stated = No se indica
yes = Sí

## How the sites answered

site-count =
    { $count ->
        [one] { $count } sitio
       *[other] { $count } sitios
    }
site-waiting = en espera
site-looking = buscando más
site-skipped = no consultado
site-done = respondió
site-partial = respondió en parte
site-failed = no respondió
sites-waiting = Algunos sitios aún no han respondido.
sites-wait = Esperar a todos
sites-incomplete = Tenemos la respuesta completa de { $answered } de { $count } sitios, así que puede haber precios más bajos.
sites-incomplete-only = El sitio no dio una respuesta completa, así que puede haber precios más bajos.
reason-cannot-filter = No incluimos { $site } porque no permite filtrar por «{ $filter }».
reason-shows-some = { $site } no siempre indica «{ $filter }».
reason-one-deal = { $site } solo muestra una oferta por hotel.
reason-some-towns = En { $sites } solo buscamos en { $towns }, así que pueden faltar hoteles de otras localidades.
reason-no-positions = { $site } no indica dónde están sus hoteles.
reason-no-children = No incluimos { $site } porque ahí no podemos buscar estancias con niños.
reason-one-room = No incluimos { $site } porque ahí solo podemos buscar una habitación.
reason-over-limit = No incluimos { $site } porque admite como máximo { $limit }.
guest-count =
    { $count ->
        [one] { $count } huésped
       *[other] { $count } huéspedes
    }
reason-short-notice = No incluimos { $site } porque exige reservar con más anticipación.
reason-our-fault = No pudimos consultar { $site } por un problema nuestro.
reason-busy = { $site } tiene mucho tráfico en este momento.
reason-quota = Por ahora agotamos nuestras búsquedas en { $site }.
reason-timeout = { $site } no respondió a tiempo.
reason-unreachable = No pudimos conectar con { $site }.
reason-refused = { $site } no nos dejó ver sus precios.
reason-site-error = { $site } tuvo un problema interno.
reason-rejected = { $site } no aceptó esta búsqueda.
reason-unreadable = No pudimos leer la respuesta de { $site }.
reason-unknown-place = { $site } no encontró este destino.
reason-incomplete = No recibimos la lista completa de { $site }.
reason-stale = Mostramos sus precios anteriores, que pueden haber cambiado.
reason-partial = Pueden faltar algunas de sus ofertas.
reason-retry = Volveremos a consultar dentro de { $wait }.
wait-seconds =
    { $count ->
        [one] { $count } segundo
       *[other] { $count } segundos
    }
wait-minutes =
    { $count ->
        [one] { $count } minuto
       *[other] { $count } minutos
    }
wait-hours =
    { $count ->
        [one] { $count } hora
       *[other] { $count } horas
    }
wait-days =
    { $count ->
        [one] { $count } día
       *[other] { $count } días
    }

## Pages that report an error

bad-search-title = Revisa tu búsqueda
bad-search-correct = Corrige el campo resaltado y vuelve a buscar.
bad-search-suggestions = ¿Buscas alguna de estas opciones?
not-found-title = Página no encontrada
not-found = No hay nada en esta dirección.
too-many-title = Demasiadas búsquedas
too-many = Has hecho muchas búsquedas en poco tiempo. Vuelve a intentarlo dentro de { $wait }.
bad-link-title = No podemos abrir esta página
bad-link = El enlace que te trajo aquí no funciona.
back-soon-title = Volvemos pronto
overloaded = Tenemos mucho tráfico en este momento. Vuelve a intentarlo en unos segundos.
internal-error-title = Algo salió mal
internal-error = Tuvimos un problema. Vuelve a intentarlo.
bad-comparison-title = Elige hoteles para comparar
bad-comparison = Marca «Comparar» en un máximo de cuatro hoteles para verlos uno junto a otro.
back-to-results = Volver a los resultados
try-again = Volver a intentarlo
new-search = Hacer otra búsqueda

## What is wrong with a search. $text is what the traveller typed.

error-no-destination = Indica adónde vas.
error-many-destinations = Busca como máximo { $most } destinos a la vez.
error-unknown-place = No encontramos ningún lugar llamado «{ $text }».
error-unknown-place-in = No encontramos «{ $text }» en «{ $area }».
error-unsure-place = No sabemos bien a qué lugar se refiere «{ $text }».
error-large-place = { $place }: la zona es demasiado grande para una sola búsqueda. Elige un lugar dentro de ella.
error-no-geocoder = En este momento no se pueden buscar direcciones.
error-city-and-near = Indica un destino o un punto en el mapa, pero no ambos.
error-point = Escribe la latitud y la longitud del punto en grados, por ejemplo, 48.8584,2.2945.
error-radius = Indica el radio en kilómetros, de 0.1 a { $most }.
error-no-check-in = Elige la fecha de entrada.
error-no-check-out = Elige la fecha de salida.
error-date = «{ $text }» no es una fecha. Escríbela así: 2027-05-31.
error-ambiguous-date = «{ $text }» puede ser { $dates }. Elige el día en el calendario o escribe el nombre del mes.
error-past-date = Esa fecha ya pasó: en { $place } hoy es { $date }.
error-far-date = La entrada puede ser, como máximo, dentro de dos años.
error-backwards-stay = La salida debe ser posterior a la entrada.
error-long-stay = La estancia puede ser de { $most } noches como máximo.
error-adults = Indica un número entero de adultos, de 1 a { $most }.
error-children = Indica la edad de cada niño, de 0 a 17 años, para un máximo de { $most } niños.
error-rooms = Indica un número entero de habitaciones, de 1 a { $most }.
error-room-without-adult = Debe haber al menos un adulto por habitación.
error-currency = «{ $text }» no es un código de moneda. Usa tres letras, como EUR o USD.
error-price = Escribe el precio en cifras, por ejemplo, 120.
error-price-order = El precio máximo es menor que el mínimo.
error-distance = Indica la distancia en kilómetros, por ejemplo, 2.5.
error-score = Indica una puntuación de 0 a { $most }, por ejemplo, 8.5.
error-whole-number = Indica un número entero de { $least } a { $most }.
error-offset = Indica un número entero igual o mayor que 0.
error-choice = «{ $text }» no está entre las opciones: { $choices }.
error-near-choice = ¿Quisiste decir «{ $choice }»?
error-twice = «{ $field }» aparece dos veces con valores distintos.
error-flag = «{ $field }» debe ser «true» o «false».
error-long-text = Usa como máximo { $most } caracteres.
error-empty-name = El nombre debe tener al menos una letra o un número.
error-rule-found = Después de «{ $previous }» se esperaba { $expected }, pero aparece «{ $text }».
error-rule-start = Se esperaba { $expected }, pero aparece «{ $text }».
error-rule-end = Después de «{ $previous }» se esperaba { $expected }, pero la regla termina ahí.
expected-term = un servicio o una comparación
expected-number = un número como 4 o 99.50
expected-operator = uno de estos signos: { $operators }
error-rule-bracket = Hay un «)» que no cierra nada.
error-rule-depth = Los paréntesis y «not» se pueden anidar hasta { $most } niveles.
error-rule-terms = Una regla puede tener como máximo { $most } comparaciones y servicios en total.
error-rule-word = «{ $text }» no es un servicio ni una de estas palabras: { $words }.

## Starting a watch. A "watch" is a price alert: we check a price again and again, and say when it falls.

watch-this-price = Seguir este precio
watch-invitation = Podemos avisarte cuando baje.
watch-lowest-now = Precio más bajo ahora
watch-when = ¿Cuándo te avisamos?
watch-when-falls = Cuando el precio baje un { $percent } % o más
watch-when-below = Cuando el total baje de cierta cantidad
watch-when-booked = Cuando sea más barato que mi reserva
watch-below = Total de la estancia, en { $currency }
watch-booked = Total de tu reserva, en { $currency }
watch-cancel-by = Último día de cancelación gratis
watch-meals = Comidas incluidas en tu reserva
watch-booked-note = Solo comparamos ofertas con cancelación gratis, impuestos incluidos y al menos las mismas comidas que tu reserva.
watch-days = Fecha de entrada
watch-days-own = Solo mis fechas
watch-days-nearby =
    { $count ->
        [one] También { $count } día antes o después
       *[other] También hasta { $count } días antes o después
    }
watch-how = ¿Cómo te avisamos?
watch-how-note = Tu alerta tendrá su propia página, con un feed. No necesitas una cuenta.
watch-email = Correo electrónico (opcional)
watch-more-ways = Más opciones: la app ntfy o un webhook
watch-ntfy = Dirección de tu tema de ntfy
watch-webhook = Dirección de tu webhook
watch-start = Crear alerta de precio

## A watch's page

watch-title = Alerta de precio
watches-yours = Tus alertas de precio
watch-target-fall = Te avisaremos cuando baje el precio.
watch-target-below = Te avisaremos cuando el total baje de { $amount }.
watch-target-booked = Te avisaremos cuando una oferta con las mismas condiciones cueste menos que tu reserva ({ $amount }).
watch-ends = La alerta termina el { $date }.
watch-paused = Esta alerta está en pausa.
watch-ended = Esta alerta terminó. Se eliminará en unos días.
watch-keep-address = Guarda esta página en favoritos. Su enlace es la única llave de tu alerta, así que no lo compartas.
watch-unchecked = Aún sin consultar.
watch-next-check = Volveremos a consultar dentro de { $wait }.
watch-no-offer = No encontramos ofertas con un precio confirmado.
watch-all-prices = Ver todos los precios
watch-chart = Gráfico de la evolución del total más bajo.
watch-missing-sites = No recibimos una respuesta completa de { $sites }, así que puede haber precios más bajos.
watch-trouble-sites = Ningún sitio respondió, así que no pudimos consultar el precio. Seguiremos intentándolo.
watch-trouble-uncovered = Ninguno de los sitios que comparamos permite buscar este viaje, así que no podemos consultar el precio.
watch-trouble-quota = Por ahora agotamos nuestras búsquedas en los sitios. Volveremos a consultar cuando tengamos más.
watch-trouble-search = Ya no podemos hacer esta búsqueda. Crea una alerta nueva.
watch-trouble-late = Nuestras consultas de precios van con retraso.
watch-trouble-off = Las alertas de precio están desactivadas aquí, así que no estamos consultando el precio.
watch-notices = Avisos
watch-no-notices = Aún no hay ninguno.
watch-channels = Cómo te avisamos
watch-feed = Seguir en un lector de feeds (Atom)
watch-by-email = Por correo electrónico
watch-by-ntfy = En la app ntfy
watch-by-webhook = Por webhook
watch-webhook-secret = Clave secreta para verificar la firma
watch-email-unconfirmed = Aún sin confirmar. Abre el enlace del correo que te enviamos. Cada dirección recibe como máximo un correo de confirmación al mes.
watch-undelivered = No pudimos entregar el último mensaje.
watch-delivery-retry = Volveremos a intentarlo.
watch-pause = Pausar
watch-resume = Reanudar
watch-delete = Eliminar
watch-delete-sure = Sí, eliminar esta alerta
watch-deleted-title = Alerta eliminada
watch-deleted = Hemos eliminado la alerta y cualquier dirección que nos diste para ella.
watch-demo = En la demo puedes bajar los precios para ver qué pasa.
watch-demo-lower = Bajar los precios de la demo

## Alerts, which go by e-mail, to a feed or to a phone

notice-fell = { $subject }: bajó de { $previous } a { $total }
notice-below = { $subject }: ahora { $total }, por debajo de tu precio de { $target }
notice-booked = Revisa la habitación y resérvala antes de cancelar tu reserva actual, que tiene cancelación gratis hasta el { $date }.
notice-failing = No podemos consultar el precio de tu alerta: { $subject }
notice-ended = Tu alerta de precio terminó: { $subject }
notice-offer-link = Ver la oferta:
notice-watch-link = Tu alerta:
mail-unsubscribe-link = Darte de baja de todos nuestros correos:
mail-confirm-subject = Confirma tu alerta de precio
mail-confirm = Alguien nos pidió enviar avisos de precio a esta dirección para este viaje:
mail-confirm-link = Si fuiste tú, confírmalo aquí:
mail-confirm-ignore = Si no, no tienes que hacer nada. No enviaremos avisos sin tu confirmación.

## The pages that an e-mail links to

confirm-title = Confirma tu correo electrónico
confirm-text = Después enviaremos a esta dirección los avisos de tus alertas de precio.
confirm-button = Confirmar
confirmed-title = Dirección confirmada
confirmed-text = Te enviaremos un correo cuando baje un precio.
unsubscribe-title = Dejar de recibir correos
unsubscribe-text = Eliminaremos tu dirección de correo de todas las alertas de precio.
unsubscribed-title = Ya no recibirás correos
unsubscribed-text = Hemos eliminado tu dirección de correo de todas las alertas de precio.

## Why a watch is refused

watch-refused-title = No podemos crear esta alerta
watch-refused-off = Las alertas de precio están desactivadas aquí.
watch-refused-admin = Solo quien administra esta web puede crear alertas aquí.
watch-refused-visitor = Ya tienes el máximo de alertas por visitante ({ $most }). Elimina una y vuelve a intentarlo.
watch-refused-full = Por ahora no podemos atender más alertas. Vuelve a intentarlo otro día.
watch-refused-emails = Hoy has indicado demasiadas direcciones de correo. Vuelve a intentarlo mañana o deja el correo en blanco.
error-watch-total = Escribe el total como un número mayor que cero, por ejemplo, 250.
error-watch-two-totals = Indica el total que buscas o el de tu reserva, pero no ambos.
error-watch-booking = La alerta de una reserva solo puede ser para un hotel y para las fechas reservadas.
error-watch-cancel-by = Elige el último día de cancelación gratis, entre hoy y la fecha de entrada.
error-watch-too-late = Ya es tarde para crear una alerta para esta estancia, porque el horario de entrada ya comenzó.
error-watch-hotel = No encontramos ese hotel.
error-email = Escribe una dirección de correo, por ejemplo, nombre@example.com.
error-no-email = No podemos enviar correos desde aquí.
error-web-address = Escribe una dirección web, por ejemplo, { $example }.
error-private-address = No podemos enviar mensajes a una dirección de una red privada.
