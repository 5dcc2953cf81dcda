### Brazilian Portuguese. A language model translated it from en.ftl.

## The language itself

language-name = Português
language-direction = ltr
comma = {", "}
two-sentences = { $first } { $second }
quoted = “{ $text }”
verbatim = { $text }

## Every page

language = Idioma
skip-to-results = Ir para os resultados
demo-tag = Demo
demo-note = Todos os hotéis, sites e preços aqui são fictícios.
footer-promise = Nenhum site paga para aparecer primeiro e ninguém rastreia você aqui. A reserva é feita com o site, não com a gente.
footer-places = Nomes e localização dos lugares:
footer-translated = As traduções foram feitas por um modelo de linguagem.

## The first page

home-title = Compare preços de hotéis
home-heading-1 = Cada hotel, uma só vez.
home-heading-2 = O total real de cada site.
home-lead = Busque uma vez e veja quanto custa a estadia completa em cada site de reservas.
home-no-sites = Ainda não há sites de reservas conectados, então as buscas não terão resultados por enquanto.
home-try = Experimente
recent-heading = Suas buscas recentes
recent-forget = Limpar buscas recentes
promises-label = Como comparamos os preços
promise-total-heading = A estadia completa
promise-total = Cada preço é o total para suas datas e hóspedes, com todas as taxas que o site informa.
promise-order-heading = O mais barato primeiro
promise-order = A ordem depende só do preço. Nada é patrocinado.
promise-open-heading = Nada escondido
promise-open = Se um site não responde ou não informa se os impostos estão incluídos, avisamos você.

## The search form

where-to = Para onde você vai?
where-to-hint = Cidade, ilha, atração ou aeroporto
where-to-other = Outro destino
suggestions-label = Destinos e hotéis
check-in = Check-in
check-out = Check-out
guests = Hóspedes
guests-unchosen = Informe os hóspedes
adults = Adultos
children = Crianças
rooms = Quartos
children-ages = Idade das crianças no check-in
child-age = Idade da criança { $number }
child-none = Nenhuma
child-choose-age = Escolher
child-under-one = Menos de 1 ano
child-years =
    { $count ->
        [one] { $count } ano
       *[other] { $count } anos
    }
step-down = { $what }: diminuir
step-up = { $what }: aumentar
calendar-label = Escolha as datas
calendar-choose-check-in = Escolha a data de check-in
calendar-choose-check-out = Escolha a data de check-out
calendar-previous = Mês anterior
calendar-next = Próximo mês
done = Pronto
search = Buscar
change-search = Alterar busca
update-prices = Atualizar preços
adult-count =
    { $count ->
        [one] { $count } adulto
       *[other] { $count } adultos
    }
child-count =
    { $count ->
        [one] { $count } criança
       *[other] { $count } crianças
    }
room-count =
    { $count ->
        [one] { $count } quarto
       *[other] { $count } quartos
    }
night-count =
    { $count ->
        [one] { $count } noite
       *[other] { $count } noites
    }

## Destinations

place-kind =
    .city = Cidade
    .town = Cidade
    .resort = Destino turístico
    .island = Ilha
    .region = Região
    .country = País
    .park = Parque
    .neighbourhood = Bairro
    .landmark = Atração
    .airport = Aeroporto
    .station = Estação
    .address = Endereço
    .point = Ponto no mapa
place-kind-in = { $kind } · { $area }
place-within = { $place }, em um raio de { $km } km
hotels-in = { $places }: hotéis
hotels-near = { $places }: hotéis próximos
hotels-in-or-near = { $places }: hotéis no local e arredores
hotels-within = { $place }: hotéis a até { $km } km
did-you-mean = Você quis dizer:

## Filters and order

filters = Filtros
filters-set = Seus filtros
filters-clear = Limpar tudo
filter-remove = Remover o filtro { $filter }
filters-apply = Ver hotéis
filters-show =
    { $count ->
        [one] Ver { $count } hotel
       *[other] Ver { $count } hotéis
    }
filter-heading =
    .stars = Estrelas
    .rating = Nota dos hóspedes
    .free_cancellation = Cancelamento
    .board = Refeições
    .beds = Camas
    .lodging = Tipo de acomodação
filter-price = Preço por noite
filter-price-from = De
filter-price-to = Até
filter-price-lowest = Preço mínimo por noite
filter-price-highest = Preço máximo por noite
filter-currency = Moeda
filter-distance = Distância do centro
filter-distance-from-place = Distância
filter-facilities = Comodidades
filter-name = Nome do hotel
filter-lodging-note = Acomodações de tipo não identificado ficam de fora.
filter-any = Tudo
filter-advanced = Opções avançadas
filter-condition = Sua própria regra
filter-condition-help = Escreva em inglês, como no exemplo. Você pode usar { $words } e qualquer comodidade.
filter-page-size = Hotéis por página
kilometres = { $km } km
score-or-more = { $score }+
chip-price-from = A partir de { $amount } por noite
chip-price-to = Até { $amount } por noite
chip-distance = Até { $km } km
chip-rating = Nota { $score }+
chip-stars =
    { $count ->
        [one] { $choices } estrela
       *[other] { $choices } estrelas
    }
chip-beds =
    { $count ->
        [one] { $choices } cama
       *[other] { $choices } camas
    }
sort = Ordenar
sort-order =
    .price = Menor preço
    .rating = Melhor nota
    .value = Custo-benefício
    .stars = Mais estrelas
    .distance = Mais perto
    .name = Nome
lodging =
    .hotel = Hotel
    .resort = Resort
    .apartment = Apartamento
    .house = Casa de temporada
    .guest_house = Pousada
    .hostel = Hostel
    .motel = Hotel de estrada
    .camping = Camping
board =
    .room_only = Sem refeições
    .breakfast = Café da manhã incluído
    .half_board = Meia pensão
    .full_board = Pensão completa
    .all_inclusive = All inclusive
facility =
    .wifi = Wi-Fi
    .parking = Estacionamento
    .pool = Piscina
    .gym = Academia
    .spa = Spa
    .pets = Aceita pets
    .breakfast = Café da manhã disponível
    .restaurant = Restaurante
    .bar = Bar
    .air_conditioning = Ar-condicionado
    .kitchen = Cozinha
    .accessible = Acesso para cadeirantes
    .airport_shuttle = Transfer do aeroporto
    .ev_charging = Recarga de carro elétrico

## The results

hotel-count =
    { $count ->
        [one] { $count } hotel
       *[other] { $count } hotéis
    }
hotel-count-so-far =
    { $count ->
        [one] { $count } hotel até agora
       *[other] { $count } hotéis até agora
    }
looking-for-cheaper = Buscando hotéis mais baratos…
looking-for-more = Buscando mais hotéis…
new-prices = Ver novos preços
prices-checked = Preços consultados { $age }.
age-now = agora mesmo
age-minutes = há { $count } min
age-hours =
    { $count ->
        [one] há { $count } hora
       *[other] há { $count } horas
    }
age-days =
    { $count ->
        [one] há { $count } dia
       *[other] há { $count } dias
    }
prices-refresh = Consultar de novo
cheapest-page =
    { $count ->
        [one] Este é o mais barato em { $sites }.
       *[other] Estes são os { $count } hotéis mais baratos em { $sites }.
    }
cheapest-next-page =
    { $count ->
        [one] Este é o próximo na ordem de preço em { $sites }.
       *[other] Estes são os próximos { $count } na ordem de preço em { $sites }.
    }
all-sites = todos os { $count } sites
cheapest-before-taxes = Os impostos podem mudar a ordem.
top-by-rating = A lista inclui os hotéis com as melhores notas no site { $site }.
top-by-stars = A lista inclui os hotéis com mais estrelas no site { $site }.
complete-up-to = Temos todos os hotéis do site { $site } que custam até { $total } para sua estadia.
top-only = O site { $site } mostra só { $count } hotéis por vez, então pode ter outros mais baratos.
top-only-for-hotel = O site { $site } mostra só { $count } hotéis por vez, então pode ter ofertas que não vimos.
proof-end = Daqui em diante, podem faltar hotéis disponíveis em { $sites }.
find-more = Buscar mais hotéis
find-more-note = Pode haver mais em { $sites }.
unranked-heading = Preços que não podemos comparar
unranked-note = Estes preços não estão confirmados para sua estadia ou não podem ser convertidos para { $currency }. Confira no site.
pages-label = Páginas
page-previous = Anterior
page-next = Próxima
page-range = { $first } a { $last } de { $total }
page-past-end = A lista termina antes desta página.
download = Baixar todas as ofertas em planilha (CSV)
technical-details = Detalhes técnicos desta busca
rates-date = Os preços convertidos usam o câmbio de { $date }. O do seu banco será diferente.
rates-old = Algumas taxas de câmbio são de { $date }, então os preços convertidos podem não ser exatos.
address-credit = Endereço encontrado nos dados dos colaboradores do OpenStreetMap

## Nearby days

days-heading = Outras datas de check-in
days-note = O menor total para cada data de check-in.
days-note-unproven = * O menor visto até agora. Pode haver preços mais baixos.
days-lowest = O menor preço destas datas
days-unknown = Ainda não consultado
days-none = Sem ofertas
days-check-all = Consultar estas datas

## No results

empty-uncovered-heading = Nenhum site atende este destino
empty-uncovered = Nenhum dos sites que comparamos tem hotéis aqui. Tente outro destino.
asking-sites = Consultando os sites…
empty-waiting = Os hotéis aparecem aqui conforme os sites respondem.
empty-failed-heading = Nenhum site conseguiu responder
empty-failed = Isso não significa que não haja hotéis. Tente de novo mais tarde.
empty-heading = Nenhum resultado
empty-partial-heading = Nenhum resultado no que recebemos dos sites
empty-try-other = Tente outras datas ou um lugar próximo.
empty-look-wider = Buscar em um raio de { $km } km
empty-many-filters = Remover só um filtro não resolve. Limpe todos ou tente outras datas.
empty-drop-filter = Tente remover um dos filtros:
empty-without =
    { $count ->
        [one] { $count } hotel sem este filtro
       *[other] { $count } hotéis sem este filtro
    }
empty-without-at-least =
    { $count ->
        [one] pelo menos { $count } hotel sem este filtro
       *[other] pelo menos { $count } hotéis sem este filtro
    }

## The map

map = Mapa
map-label = Mapa dos hotéis desta página
map-search-area = Buscar nesta área
map-loading = Carregando o mapa…
map-note = O mapa mostra os hotéis desta página.
map-note-lacking = Alguns não aparecem porque nenhum site informa onde ficam.
map-no-streets = Não é possível mostrar as ruas.
map-show-streets = Ver o mapa de ruas
map-centre = Centro
map-zoom-in = Aproximar
map-zoom-out = Afastar

## A hotel and its offers

star-count =
    { $count ->
        [one] { $count } estrela
       *[other] { $count } estrelas
    }
rating = Nota { $score } de 10
review-count =
    { $count ->
        [one] { $count } avaliação
       *[other] { $count } avaliações
    }
bed-count =
    { $count ->
        [one] { $count } cama
       *[other] { $count } camas
    }
distance-from-centre = a { $km } km do centro
distance-from-place = { $place } a { $km } km
total-for-nights =
    { $nights ->
        [one] total para { $nights } noite
       *[other] total para { $nights } noites
    }
total-for-rooms =
    { $nights ->
        [one] total para { $rooms } quartos, { $nights } noite
       *[other] total para { $rooms } quartos, { $nights } noites
    }
per-night = { $amount } por noite
saving = { $amount } a menos que no site { $site }
via = via { $site }
offer-cheapest = Menor preço
offer-lowest-before-taxes = Menor preço antes dos impostos
offer-lowest-found = Menor preço encontrado
free-cancellation = Cancelamento grátis
taxes-included = Impostos incluídos
taxes-excluded = Impostos não incluídos
taxes-unknown = Pode não incluir impostos
taxes-elsewhere = { $amount } com impostos via { $site }
price-from = a partir de { $amount }
price-perhaps = { $amount } (a confirmar)
price-converted = preço original: { $amount }
price-not-converted = Não conseguimos converter para { $currency }
price-old = Preço antigo, visto pela última vez { $age }
price-starting = Preço inicial. Nas suas datas, pode custar mais
doubt-unconfirmed = Confira se o preço vale para todas as noites e quartos
doubt-nights = Confira se este é o total das suas diárias
doubt-party = Confira se o preço vale para todos os hóspedes e quartos
doubt-children = Confira o preço: crianças podem pagar outro valor
doubt-charges = Confira o preço: impostos e taxas podem variar
doubt-range = O menor valor de uma faixa de preços
doubt-several = Confira o preço: o site mostra mais de um
doubt-out-of-line = Confira o preço: está muito diferente dos outros
view = Ver
view-at = Ver { $hotel } no site { $seller }
other-offers =
    { $count ->
        [one] Mais { $count } oferta
       *[other] Mais { $count } ofertas
    }
all-offers = Todas as ofertas e detalhes
details = Detalhes

## A hotel's page

this-hotel = Este hotel
hotel-offers-heading = Ofertas para sua estadia
hotel-no-offer = Não encontramos ofertas deste hotel para estas datas e hóspedes. Tente outras datas.
terms-basic = Refeições e cancelamento grátis não informados
terms-unranked = Preços para conferir no site
terms-extra = { $amount } a mais que a oferta mais barata
terms-note = As ofertas podem ser de quartos diferentes.
hotel-days-heading = Este hotel em outras datas
location-heading = Localização
location-sketch = Localização do hotel em relação aos lugares desta lista
location-nearby = Lugares próximos, em linha reta
centre-of = { $place } (centro)
directions = Como chegar pelo { $service }
history-heading = Histórico de preços
history-note = O preço de cada site para o mesmo quarto e as mesmas condições, sempre que alguém buscou esta estadia.
history-chart = Gráfico do preço de cada site ao longo do tempo. Os valores estão na tabela abaixo.
history-site = Site
history-lowest = Mínimo
history-highest = Máximo
history-latest = Último

## Comparing

compare = Comparar
compare-hotel = Comparar { $hotel }
compare-chosen = Comparar os hotéis marcados
compare-count =
    { $count ->
        [one] Comparar { $count } hotel
       *[other] Comparar { $count } hotéis
    }
compare-clear = Limpar
compare-heading =
    { $count ->
        [one] { $count } hotel
       *[other] { $count } hotéis lado a lado
    }
compare-no-offer = { $hotel }: não encontramos ofertas para esta estadia.
compare-waiting = { $hotel }: consultando os sites…
compare-total = Total
compare-no-price = Sem preço para comparar
compare-best-offer = Melhor oferta
compare-free-cancellation = Com cancelamento grátis
not-stated = Não informado
yes = Sim

## How the sites answered

site-count =
    { $count ->
        [one] { $count } site
       *[other] { $count } sites
    }
site-waiting = aguardando
site-looking = buscando mais
site-skipped = não consultado
site-done = respondeu
site-partial = respondeu em parte
site-failed = não respondeu
sites-waiting = Alguns sites ainda não responderam.
sites-wait = Esperar por todos
sites-incomplete = Temos a resposta completa de { $answered } de { $count } sites, então pode haver preços mais baixos.
sites-incomplete-only = O site não deu uma resposta completa, então pode haver preços mais baixos.
reason-cannot-filter = O site { $site } ficou de fora porque não permite filtrar por “{ $filter }”.
reason-shows-some = O site { $site } nem sempre informa o item “{ $filter }”.
reason-one-deal = O site { $site } mostra só uma oferta por hotel.
reason-some-towns = Em { $sites }, nossa busca incluiu só { $towns }, então podem faltar hotéis de outras cidades.
reason-no-positions = O site { $site } não informa onde ficam os hotéis.
reason-no-children = O site { $site } ficou de fora porque nele não conseguimos buscar estadias com crianças.
reason-one-room = O site { $site } ficou de fora porque nele só conseguimos buscar um quarto.
reason-over-limit = O site { $site } ficou de fora porque aceita no máximo { $limit }.
guest-count =
    { $count ->
        [one] { $count } hóspede
       *[other] { $count } hóspedes
    }
reason-short-notice = O site { $site } ficou de fora porque exige mais antecedência para o check-in.
reason-our-fault = Não conseguimos consultar o site { $site } por um problema nosso.
reason-busy = O site { $site } está sobrecarregado no momento.
reason-quota = Atingimos nosso limite de buscas no site { $site } por enquanto.
reason-timeout = O site { $site } não respondeu a tempo.
reason-unreachable = Não conseguimos acessar o site { $site }.
reason-refused = O site { $site } não nos deixou ver os preços.
reason-site-error = O site { $site } teve um problema interno.
reason-rejected = O site { $site } não aceitou esta busca.
reason-unreadable = Não conseguimos ler a resposta do site { $site }.
reason-unknown-place = O site { $site } não encontrou este destino.
reason-incomplete = Não recebemos a lista completa do site { $site }.
reason-stale = Mostramos os preços anteriores desse site, que podem ter mudado.
reason-partial = Podem faltar algumas ofertas desse site.
reason-retry = Vamos consultar de novo em { $wait }.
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
        [one] { $count } dia
       *[other] { $count } dias
    }

## Pages that report an error

bad-search-title = Ajuste sua busca
bad-search-correct = Corrija o campo destacado e busque de novo.
bad-search-suggestions = Você quis dizer uma destas opções?
not-found-title = Página não encontrada
not-found = Não há nada neste endereço.
too-many-title = Muitas buscas seguidas
too-many = Você fez muitas buscas em pouco tempo. Tente de novo em { $wait }.
bad-link-title = Não conseguimos abrir esta página
bad-link = O link que trouxe você até aqui não funciona.
back-soon-title = Voltamos já
overloaded = Estamos com muitos acessos agora. Tente de novo em alguns segundos.
internal-error-title = Algo deu errado
internal-error = Tivemos um problema por aqui. Tente de novo.
bad-comparison-title = Escolha hotéis para comparar
bad-comparison = Marque “Comparar” em até quatro hotéis para vê-los lado a lado.
back-to-results = Voltar aos resultados
try-again = Tentar de novo
new-search = Fazer nova busca

## What is wrong with a search. $text is what the traveller typed.

error-no-destination = Informe o destino.
error-many-destinations = Busque no máximo { $most } destinos por vez.
error-unknown-place = Não encontramos nenhum lugar chamado “{ $text }”.
error-unknown-place-in = Não encontramos “{ $text }” em “{ $area }”.
error-unsure-place = Não sabemos ao certo a que lugar “{ $text }” se refere.
error-large-place = { $place }: a área é grande demais para uma só busca. Escolha um lugar dentro dela.
error-no-geocoder = Não é possível buscar endereços no momento.
error-city-and-near = Informe um destino ou um ponto no mapa, mas não os dois.
error-point = Digite a latitude e a longitude do ponto em graus, como 48.8584,2.2945.
error-radius = Informe o raio em quilômetros, de 0.1 a { $most }.
error-no-check-in = Escolha a data de check-in.
error-no-check-out = Escolha a data de check-out.
error-date = “{ $text }” não é uma data. Digite assim: 2027-05-31.
error-ambiguous-date = “{ $text }” pode ser { $dates }. Escolha o dia no calendário ou digite o nome do mês.
error-past-date = Essa data já passou: no destino ({ $place }), hoje é { $date }.
error-far-date = O check-in pode ser, no máximo, daqui a dois anos.
error-backwards-stay = O check-out deve ser depois do check-in.
error-long-stay = A estadia pode ter no máximo { $most } noites.
error-adults = Informe um número inteiro de adultos, de 1 a { $most }.
error-children = Informe a idade de cada criança, de 0 a 17 anos, para até { $most } crianças.
error-rooms = Informe um número inteiro de quartos, de 1 a { $most }.
error-room-without-adult = Cada quarto precisa ter pelo menos um adulto.
error-currency = “{ $text }” não é um código de moeda. Use três letras, como EUR ou USD.
error-price = Digite o preço em números, como 120.
error-price-order = O preço máximo é menor que o mínimo.
error-distance = Informe a distância em quilômetros, como 2.5.
error-score = Informe uma nota de 0 a { $most }, como 8.5.
error-whole-number = Informe um número inteiro de { $least } a { $most }.
error-offset = Informe um número inteiro maior ou igual a 0.
error-choice = “{ $text }” não está entre as opções: { $choices }.
error-near-choice = Você quis dizer “{ $choice }”?
error-twice = “{ $field }” aparece duas vezes com valores diferentes.
error-flag = “{ $field }” deve ser “true” ou “false”.
error-long-text = Use no máximo { $most } caracteres.
error-empty-name = O nome precisa ter pelo menos uma letra ou um número.
error-rule-found = Depois de “{ $previous }” esperávamos { $expected }, mas encontramos “{ $text }”.
error-rule-start = Esperávamos { $expected }, mas encontramos “{ $text }”.
error-rule-end = Depois de “{ $previous }” esperávamos { $expected }, mas a regra termina aí.
expected-term = uma comodidade ou uma comparação
expected-number = um número como 4 ou 99.50
expected-operator = um destes sinais: { $operators }
error-rule-bracket = Há um “)” que não fecha nada.
error-rule-depth = Parênteses e “not” podem ser aninhados em até { $most } níveis.
error-rule-terms = Uma regra pode ter no máximo { $most } comparações e comodidades no total.
error-rule-word = “{ $text }” não é uma comodidade nem uma destas palavras: { $words }.

## Starting a watch. A "watch" is a price alert: we check a price again and again, and say when it falls.

watch-this-price = Acompanhar este preço
watch-invitation = Podemos avisar você quando ele baixar.
watch-lowest-now = Menor preço agora
watch-when = Quando devemos avisar você?
watch-when-falls = Quando o preço baixar { $percent }% ou mais
watch-when-below = Quando o total ficar abaixo de um valor
watch-when-booked = Quando ficar mais barato que a minha reserva
watch-below = Total da estadia, em { $currency }
watch-booked = Total da sua reserva, em { $currency }
watch-cancel-by = Último dia de cancelamento grátis
watch-meals = Refeições incluídas na sua reserva
watch-booked-note = Só comparamos ofertas com cancelamento grátis, impostos incluídos e pelo menos as mesmas refeições.
watch-days = Data de check-in
watch-days-own = Só as minhas datas
watch-days-nearby =
    { $count ->
        [one] Também { $count } dia antes ou depois
       *[other] Também até { $count } dias antes ou depois
    }
watch-how = Como devemos avisar você?
watch-how-note = Seu alerta terá uma página própria, com um feed. Você não precisa de conta.
watch-email = E-mail (opcional)
watch-more-ways = Mais opções: o app ntfy ou um webhook
watch-ntfy = Endereço do seu tópico no ntfy
watch-webhook = Endereço do seu webhook
watch-start = Criar alerta de preço

## A watch's page

watch-title = Alerta de preço
watches-yours = Seus alertas de preço
watch-target-fall = Vamos avisar você quando o preço baixar.
watch-target-below = Vamos avisar você quando o total ficar abaixo de { $amount }.
watch-target-booked = Vamos avisar você quando uma oferta com as mesmas condições custar menos que a sua reserva ({ $amount }).
watch-ends = Em { $date }, este alerta será encerrado.
watch-paused = Este alerta está pausado.
watch-ended = Este alerta foi encerrado. Ele será excluído em alguns dias.
watch-keep-address = Salve esta página nos favoritos. O link dela é a única chave do seu alerta, então não o compartilhe.
watch-unchecked = Ainda não consultado.
watch-next-check = Vamos consultar de novo em { $wait }.
watch-no-offer = Não encontramos ofertas com preço confirmado.
watch-all-prices = Ver todos os preços
watch-chart = Gráfico do menor total ao longo do tempo.
watch-missing-sites = Não recebemos uma resposta completa de { $sites }, então pode haver preços mais baixos.
watch-trouble-sites = Nenhum site respondeu, então não conseguimos consultar o preço. Vamos continuar tentando.
watch-trouble-uncovered = Nenhum dos sites que comparamos permite buscar esta viagem, então não podemos consultar o preço.
watch-trouble-quota = Atingimos nosso limite de buscas nos sites por enquanto. Vamos consultar de novo quando ele for renovado.
watch-trouble-search = Não conseguimos mais fazer esta busca. Crie um novo alerta.
watch-trouble-late = Nossas consultas de preço estão atrasadas.
watch-trouble-off = Os alertas de preço estão desativados aqui, então não estamos consultando o preço.
watch-notices = Avisos
watch-no-notices = Nenhum ainda.
watch-channels = Como avisamos você
watch-feed = Acompanhar em um leitor de feeds (Atom)
watch-by-email = Por e-mail
watch-by-ntfy = No app ntfy
watch-by-webhook = Por webhook
watch-webhook-secret = Chave secreta para verificar a assinatura
watch-email-unconfirmed = Ainda não confirmado. Abra o link no e-mail que enviamos. Cada endereço recebe no máximo um e-mail de confirmação por mês.
watch-undelivered = Não conseguimos entregar a última mensagem.
watch-delivery-retry = Vamos tentar de novo.
watch-pause = Pausar
watch-resume = Retomar
watch-delete = Excluir
watch-delete-sure = Sim, excluir este alerta
watch-deleted-title = Alerta excluído
watch-deleted = Excluímos o alerta e qualquer endereço que você tenha informado para ele.
watch-demo = Na demo, você pode reduzir os preços para ver o que acontece.
watch-demo-lower = Reduzir os preços da demo

## Alerts, which go by e-mail, to a feed or to a phone

notice-fell = { $subject }: baixou de { $previous } para { $total }
notice-below = { $subject }: agora { $total }, abaixo do seu valor de { $target }
notice-booked = Confira o quarto e reserve antes de cancelar sua reserva atual. Você tem até { $date } para cancelá-la grátis.
notice-failing = Não conseguimos consultar o preço do seu alerta – { $subject }
notice-ended = Seu alerta de preço foi encerrado – { $subject }
notice-offer-link = Ver a oferta:
notice-watch-link = Seu alerta:
mail-unsubscribe-link = Parar de receber todos os nossos e-mails:
mail-confirm-subject = Confirme seu alerta de preço
mail-confirm = Alguém pediu que enviássemos avisos de preço a este endereço, para esta viagem:
mail-confirm-link = Se foi você, confirme aqui:
mail-confirm-ignore = Se não foi, não precisa fazer nada. Não enviaremos avisos sem a sua confirmação.

## The pages that an e-mail links to

confirm-title = Confirme seu e-mail
confirm-text = Depois, enviaremos os avisos dos seus alertas de preço para este endereço.
confirm-button = Confirmar
confirmed-title = E-mail confirmado
confirmed-text = Vamos enviar um e-mail quando um preço baixar.
unsubscribe-title = Parar de receber e-mails
unsubscribe-text = Vamos excluir seu e-mail de todos os alertas de preço.
unsubscribed-title = Envio de e-mails cancelado
unsubscribed-text = Excluímos seu e-mail de todos os alertas de preço.

## Why a watch is refused

watch-refused-title = Não conseguimos criar este alerta
watch-refused-off = Os alertas de preço estão desativados aqui.
watch-refused-admin = Só quem administra este site pode criar alertas aqui.
watch-refused-visitor = Você atingiu o limite de alertas por visitante ({ $most }). Exclua um e tente de novo.
watch-refused-full = No momento, não conseguimos acompanhar mais alertas. Tente de novo outro dia.
watch-refused-emails = Você informou endereços de e-mail demais hoje. Tente de novo amanhã ou deixe o e-mail em branco.
error-watch-total = Digite o total com um número maior que zero, como 250.
error-watch-two-totals = Informe o total desejado ou o de uma reserva, mas não os dois.
error-watch-booking = O alerta de uma reserva só pode ser para um hotel e para as datas reservadas.
error-watch-cancel-by = Escolha o último dia de cancelamento grátis, entre hoje e o check-in.
error-watch-too-late = É tarde demais para criar um alerta para esta estadia, porque o check-in já começou.
error-watch-hotel = Não encontramos esse hotel.
error-email = Digite um endereço de e-mail, como nome@example.com.
error-no-email = Não podemos enviar e-mails daqui.
error-web-address = Digite um endereço da web, como { $example }.
error-private-address = Não podemos enviar mensagens para um endereço de rede privada.
