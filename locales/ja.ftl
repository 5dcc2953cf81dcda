### Japanese. A language model translated it from en.ftl.

## The language itself

language-name = 日本語
language-direction = ltr
comma = 、
two-sentences = { $first }{ $second }
quoted = 「{ $text }」
verbatim = { $text }

## Every page

language = 言語
skip-to-results = 検索結果へ移動
demo-tag = デモ
demo-note = 掲載のホテル、サイト、料金はすべて架空のものです。
footer-promise = 掲載順位が広告料で変わることはなく、お客様の行動も追跡しません。ご予約は当サイトではなく、各予約サイトでお願いします。
footer-places = 地名・位置情報の出典：
footer-translated = 翻訳は言語モデル（AI）によるものです。

## The first page

home-title = ホテル料金比較
home-heading-1 = 同じホテルはひとつに。
home-heading-2 = 各サイトの総額をありのままに。
home-lead = 一度の検索で、各予約サイトの宿泊総額がわかります。
home-no-sites = 予約サイトとまだ連携していないため、現在は検索しても結果が表示されません。
home-try = 検索例
recent-heading = 最近の検索
recent-forget = 検索履歴を消去
promises-label = 料金の比較方法
promise-total-heading = 総額で比較
promise-total = 料金はご指定の日程・人数での総額です。予約サイトが明示している費用をすべて含みます。
promise-order-heading = 安い順に表示
promise-order = 順位は料金だけで決まります。広告枠はありません。
promise-open-heading = 隠しごとなし
promise-open = サイトから応答がない場合や、税込かどうか不明な場合は、その旨をお知らせします。

## The search form

where-to = 目的地
where-to-hint = 都市、島、観光名所、空港
where-to-other = ほかの目的地
suggestions-label = 目的地・ホテル
check-in = チェックイン
check-out = チェックアウト
guests = 人数
guests-unchosen = 人数を選択
adults = 大人
children = 子ども
rooms = 部屋数
children-ages = チェックイン時の子どもの年齢
child-age = 子ども{ $number }人目の年齢
child-none = なし
child-choose-age = 選択
child-under-one = 1歳未満
child-years = { $count }歳
step-down = { $what }を減らす
step-up = { $what }を増やす
calendar-label = 日程を選択
calendar-choose-check-in = チェックイン日を選択
calendar-choose-check-out = チェックアウト日を選択
calendar-previous = 前の月
calendar-next = 次の月
done = 完了
search = 検索
change-search = 検索条件を変更
update-prices = 料金を更新
adult-count = 大人{ $count }名
child-count = 子ども{ $count }名
room-count = { $count }室
night-count = { $count }泊

## Destinations

place-kind =
    .city = 都市
    .town = 町
    .resort = リゾート地
    .island = 島
    .region = 地域
    .country = 国
    .park = 公園
    .neighbourhood = 地区
    .landmark = 観光名所
    .airport = 空港
    .station = 駅
    .address = 住所
    .point = 地図上の地点
place-kind-in = { $area }の{ $kind }
place-within = { $place }から{ $km }km以内
hotels-in = { $places }のホテル
hotels-near = { $places }周辺のホテル
hotels-in-or-near = { $places }とその周辺のホテル
hotels-within = { $place }から{ $km }km以内のホテル
did-you-mean = もしかして：

## Filters and order

filters = 絞り込み
filters-set = 絞り込み条件
filters-clear = すべて解除
filter-remove = 条件「{ $filter }」を解除
filters-apply = ホテルを表示
filters-show = { $count }軒を表示
filter-heading =
    .stars = 星の数
    .rating = 口コミ評価
    .free_cancellation = キャンセル
    .board = 食事
    .beds = ベッド数
    .lodging = 宿泊施設タイプ
filter-price = 1泊あたりの料金
filter-price-from = 下限
filter-price-to = 上限
filter-price-lowest = 1泊あたりの料金の下限
filter-price-highest = 1泊あたりの料金の上限
filter-currency = 通貨
filter-distance = 中心部からの距離
filter-distance-from-place = 距離
filter-facilities = 設備・サービス
filter-name = ホテル名
filter-lodging-note = タイプが不明な宿泊施設は表示されません。
filter-any = 指定なし
filter-advanced = 詳細設定
filter-condition = 条件式
filter-condition-help = 例のように英語で入力してください。{ $words }のほか、設備名も使えます。
filter-page-size = 1ページの表示件数
kilometres = { $km }km
score-or-more = { $score }以上
chip-price-from = 1泊{ $amount }以上
chip-price-to = 1泊{ $amount }以下
chip-distance = { $km }km以内
chip-rating = 評価{ $score }以上
chip-stars = 星{ $choices }
chip-beds = ベッド{ $choices }台
sort = 並べ替え
sort-order =
    .price = 安い順
    .rating = 評価順
    .value = コスパ順
    .stars = 星の多い順
    .distance = 近い順
    .name = 名前順
lodging =
    .hotel = ホテル
    .resort = リゾートホテル
    .apartment = アパートメント
    .house = 貸別荘
    .guest_house = ゲストハウス
    .hostel = ホステル
    .motel = モーテル
    .camping = キャンプ場
board =
    .room_only = 食事なし
    .breakfast = 朝食付き
    .half_board = 2食付き
    .full_board = 3食付き
    .all_inclusive = オールインクルーシブ
facility =
    .wifi = Wi-Fi
    .parking = 駐車場
    .pool = プール
    .gym = ジム
    .spa = スパ
    .pets = ペット可
    .breakfast = 朝食提供あり
    .restaurant = レストラン
    .bar = バー
    .air_conditioning = エアコン
    .kitchen = キッチン
    .accessible = 車いす対応
    .airport_shuttle = 空港送迎
    .ev_charging = EV充電

## The results

hotel-count = { $count }軒
hotel-count-so-far = 現在{ $count }軒
looking-for-cheaper = より安いホテルを検索中…
looking-for-more = ほかのホテルを検索中…
new-prices = 新しい料金を表示
prices-checked = 料金は{ $age }に確認しました。
age-now = 少し前
age-minutes = { $count }分前
age-hours = { $count }時間前
age-days = { $count }日前
prices-refresh = 再確認
cheapest-page = { $sites }で最も安い{ $count }軒です。
cheapest-next-page = { $sites }で次に安い{ $count }軒です。
all-sites = 全{ $count }サイト
cheapest-before-taxes = 税金を含めると順位が変わる場合があります。
top-by-rating = { $site }で評価が最も高いホテルを含みます。
top-by-stars = { $site }で星の数が最も多いホテルを含みます。
complete-up-to = { $site }で総額{ $total }以下のホテルはすべて確認済みです。
top-only = { $site }は一度に{ $count }軒しか表示しないため、より安いホテルがある可能性があります。
top-only-for-hotel = { $site }は一度に{ $count }軒しか表示しないため、未確認のプランがある可能性があります。
proof-end = ここから先は、{ $sites }の一部のホテルが含まれていない可能性があります。
find-more = さらにホテルを検索
find-more-note = { $sites }には、ほかにもホテルがある可能性があります。
unranked-heading = 比較できない料金
unranked-note = ご指定の条件での料金か不確かなもの、または{ $currency }に換算できないものです。予約サイトでご確認ください。
pages-label = ページ
page-previous = 前へ
page-next = 次へ
page-range = { $total }軒中{ $first }～{ $last }軒目
page-past-end = 検索結果はこれより前のページまでです。
download = 全プランをダウンロード（CSV）
technical-details = この検索の技術情報
rates-date = 換算には{ $date }の為替レートを使用しています。ご利用の金融機関のレートとは異なります。
rates-old = 一部の為替レートは{ $date }時点のため、換算額に誤差がある場合があります。
address-credit = 住所データ：OpenStreetMap contributors

## Nearby days

days-heading = ほかのチェックイン日
days-note = チェックイン日ごとの最安の総額です。
days-note-unproven = * 現時点で確認できた最安値です。さらに安い場合もあります。
days-lowest = この期間の最安値
days-unknown = 未確認
days-none = 該当なし
days-check-all = この期間の料金を確認

## No results

empty-uncovered-heading = この目的地に対応するサイトがありません
empty-uncovered = 比較対象のサイトには、この目的地のホテルがありません。ほかの目的地をお試しください。
asking-sites = 各サイトに問い合わせ中…
empty-waiting = 応答のあったサイトから順にホテルを表示します。
empty-failed-heading = どのサイトからも応答がありません
empty-failed = ホテルがないとは限りません。しばらくしてからもう一度お試しください。
empty-heading = 見つかりませんでした
empty-partial-heading = 取得できた範囲では見つかりませんでした
empty-try-other = 日程を変えるか、近くの目的地をお試しください。
empty-look-wider = { $km }km以内で検索
empty-many-filters = 条件を1つ解除するだけでは見つかりません。すべて解除するか、日程を変えてお試しください。
empty-drop-filter = いずれかの条件を解除してみてください：
empty-without = 解除すると{ $count }軒
empty-without-at-least = 解除すると{ $count }軒以上

## The map

map = 地図
map-label = このページのホテルの地図
map-search-area = このエリアで検索
map-loading = 地図を読み込み中…
map-note = 地図にはこのページのホテルを表示しています。
map-note-lacking = どのサイトにも位置情報がないホテルは表示されません。
map-no-streets = 道路は表示できません。
map-show-streets = 道路地図を表示
map-centre = 中心部
map-zoom-in = 拡大
map-zoom-out = 縮小

## A hotel and its offers

star-count = { $count }つ星
rating = 評価は10点中{ $score }点
review-count = 口コミ{ $count }件
bed-count = ベッド{ $count }台
distance-from-centre = 中心部から{ $km }km
distance-from-place = { $place }から{ $km }km
total-for-nights = { $nights }泊の総額
total-for-rooms = { $rooms }室・{ $nights }泊の総額
per-night = 1泊あたり{ $amount }
saving = { $site }より{ $amount }お得
via = { $site }経由
offer-cheapest = 最安値
offer-lowest-before-taxes = 税抜で最安値
offer-lowest-found = 確認分で最安値
free-cancellation = キャンセル無料
taxes-included = 税込
taxes-excluded = 税別
taxes-unknown = 税別の可能性あり
taxes-elsewhere = { $site }経由では税込{ $amount }
price-from = { $amount }～
price-perhaps = { $amount }（未確定）
price-converted = { $amount }から換算
price-not-converted = { $currency }に換算できません
price-old = 過去の料金です（最終確認：{ $age }）
price-starting = 最低料金です。日程により高くなる場合があります
doubt-unconfirmed = 全泊・全室分の料金かご確認ください
doubt-nights = 全泊分の合計かご確認ください
doubt-party = 全員・全室分の料金かご確認ください
doubt-children = 要確認：子どもは料金が異なる可能性があります
doubt-charges = 要確認：税金・手数料が異なる可能性があります
doubt-range = 幅のある料金のうち、最も安い額です
doubt-several = 要確認：サイトに複数の料金が表示されています
doubt-out-of-line = 要確認：ほかの料金と大きく異なります
view = 見る
view-at = { $hotel }を{ $seller }で見る
other-offers = ほか{ $count }件のプラン
all-offers = すべてのプランと詳細
details = 詳細

## A hotel's page

this-hotel = このホテル
hotel-offers-heading = ご指定の条件のプラン
hotel-no-offer = この日程・人数では、このホテルのプランが見つかりませんでした。ほかの日程をお試しください。
terms-basic = 食事・キャンセル無料の記載なし
terms-unranked = 予約サイトで確認が必要な料金
terms-extra = 最安値＋{ $amount }
terms-note = プランによって部屋が異なる場合があります。
hotel-days-heading = このホテルのほかの日程
location-heading = アクセス
location-sketch = ホテルと周辺スポットの位置関係
location-nearby = 周辺スポット（直線距離）
centre-of = { $place }の中心部
directions = { $service }で経路を検索
history-heading = これまでの料金
history-note = この宿泊条件で検索があった時点の、各サイトの料金です（同じ部屋・同じプラン内容）。
history-chart = 各サイトの料金の推移を示すグラフです。数値は下の表にあります。
history-site = サイト
history-lowest = 最安値
history-highest = 最高値
history-latest = 最新

## Comparing

compare = 比較
compare-hotel = { $hotel }を比較
compare-chosen = 選択したホテルを比較
compare-count = { $count }軒を比較
compare-clear = 選択解除
compare-heading = ホテル{ $count }軒の比較
compare-no-offer = { $hotel }：この条件のプランは見つかりませんでした。
compare-waiting = { $hotel }：各サイトに問い合わせ中…
compare-total = 総額
compare-no-price = 比較できる料金なし
compare-best-offer = 最安プラン
compare-free-cancellation = キャンセル無料のプラン
not-stated = 記載なし
yes = あり

## How the sites answered

site-count = { $count }サイト
site-waiting = 応答待ち
site-looking = 追加検索中
site-skipped = 対象外
site-done = 応答あり
site-partial = 一部のみ応答
site-failed = 応答なし
sites-waiting = まだ応答のないサイトがあります。
sites-wait = すべての応答を待つ
sites-incomplete = 結果をすべて取得できたのは{ $count }サイト中{ $answered }サイトのため、より安い料金がある可能性があります。
sites-incomplete-only = サイトから結果をすべては取得できなかったため、より安い料金がある可能性があります。
reason-cannot-filter = { $site }は「{ $filter }」で絞り込めないため、対象外です。
reason-shows-some = { $site }には「{ $filter }」の記載がない場合があります。
reason-one-deal = { $site }はホテルごとに1件のプランしか表示しません。
reason-some-towns = { $sites }では{ $towns }のみを検索したため、ほかの町のホテルが含まれていない可能性があります。
reason-no-positions = { $site }にはホテルの位置情報がありません。
reason-no-children = { $site }は当サイトから子ども連れの検索ができないため、対象外です。
reason-one-room = { $site }は当サイトから1室でしか検索できないため、対象外です。
reason-over-limit = { $site }は{ $limit }までしか対応していないため、対象外です。
guest-count = { $count }名
reason-short-notice = { $site }は直前の予約に対応していないため、対象外です。
reason-our-fault = 当サイトの不具合により、{ $site }に問い合わせできませんでした。
reason-busy = { $site }はただいま混み合っています。
reason-quota = 現在、当サイトから{ $site }への検索回数が上限に達しています。
reason-timeout = { $site }から時間内に応答がありませんでした。
reason-unreachable = { $site }に接続できませんでした。
reason-refused = { $site }から料金の取得が許可されませんでした。
reason-site-error = { $site }側で問題が発生しました。
reason-rejected = { $site }ではこの検索が受け付けられませんでした。
reason-unreadable = { $site }からの応答を読み取れませんでした。
reason-unknown-place = { $site }ではこの目的地が見つかりませんでした。
reason-incomplete = { $site }の検索結果は一部しか取得できませんでした。
reason-stale = 過去の料金を表示しているため、現在は変わっている場合があります。
reason-partial = 一部のプランが含まれていない可能性があります。
reason-retry = { $wait }後に再度問い合わせます。
wait-seconds = { $count }秒
wait-minutes = { $count }分
wait-hours = { $count }時間
wait-days = { $count }日

## Pages that report an error

bad-search-title = 検索条件をご確認ください
bad-search-correct = 強調表示された項目を修正して、もう一度検索してください。
bad-search-suggestions = お探しの目的地はこちらですか？
not-found-title = ページが見つかりません
not-found = このURLのページは存在しません。
too-many-title = 検索回数の上限に達しました
too-many = 短時間に多くの検索が行われました。{ $wait }後にもう一度お試しください。
bad-link-title = このページを開けません
bad-link = このリンクは使用できません。
back-soon-title = しばらくお待ちください
overloaded = ただいま大変混み合っています。数秒後にもう一度お試しください。
internal-error-title = エラーが発生しました
internal-error = 当サイトでエラーが発生しました。もう一度お試しください。
bad-comparison-title = 比較するホテルを選んでください
bad-comparison = 「比較」にチェックを入れると、最大4軒のホテルを並べて比較できます。
back-to-results = 検索結果に戻る
try-again = 再試行
new-search = 新しく検索

## What is wrong with a search. $text is what the traveller typed.

error-no-destination = 目的地を入力してください。
error-many-destinations = 一度に検索できる目的地は{ $most }か所までです。
error-unknown-place = 「{ $text }」という場所は見つかりませんでした。
error-unknown-place-in = 「{ $area }」に「{ $text }」は見つかりませんでした。
error-unsure-place = 「{ $text }」がどの場所か特定できませんでした。
error-large-place = { $place }は広すぎるため、一度に検索できません。エリアを絞ってください。
error-no-geocoder = ただいま住所での検索はできません。
error-city-and-near = 目的地と地図上の地点は、どちらか一方だけを指定してください。
error-point = 地点は緯度と経度（度単位）で入力してください（例：48.8584,2.2945）。
error-radius = 半径は0.1～{ $most }kmの範囲で入力してください。
error-no-check-in = チェックイン日を選択してください。
error-no-check-out = チェックアウト日を選択してください。
error-date = 「{ $text }」は日付として読み取れません。2027-05-31の形式で入力してください。
error-ambiguous-date = 「{ $text }」は{ $dates }のどちらにも読み取れます。カレンダーで日付を選ぶか、「5月7日」のように入力してください。
error-past-date = その日付は過ぎています。{ $place }では今日は{ $date }です。
error-far-date = チェックイン日は2年先まで指定できます。
error-backwards-stay = チェックアウト日はチェックイン日より後にしてください。
error-long-stay = 泊数は{ $most }泊までです。
error-adults = 大人の人数は1～{ $most }の整数で入力してください。
error-children = 子どもは{ $most }名までです。それぞれの年齢を0～17歳で入力してください。
error-rooms = 部屋数は1～{ $most }の整数で入力してください。
error-room-without-adult = 1室につき大人1名以上が必要です。
error-currency = 「{ $text }」は通貨コードではありません。EURやUSDのように英字3文字で入力してください。
error-price = 料金は半角数字で入力してください（例：120）。
error-price-order = 料金の上限が下限を下回っています。
error-distance = 距離はkm単位で入力してください（例：2.5）。
error-score = 評価は0～{ $most }の範囲で入力してください（例：8.5）。
error-whole-number = { $least }～{ $most }の整数を入力してください。
error-offset = 0以上の整数を入力してください。
error-choice = 「{ $text }」は選択肢にありません。選択肢は{ $choices }です。
error-near-choice = 「{ $choice }」ではありませんか？
error-twice = 「{ $field }」が異なる値で2回指定されています。
error-flag = 「{ $field }」には「true」か「false」を指定してください。
error-long-text = { $most }文字以内で入力してください。
error-empty-name = 名前には文字か数字を1つ以上含めてください。
error-rule-found = 「{ $previous }」の後には{ $expected }が必要ですが、「{ $text }」が入力されています。
error-rule-start = { $expected }が必要ですが、「{ $text }」が入力されています。
error-rule-end = 「{ $previous }」の後には{ $expected }が必要ですが、条件式がそこで終わっています。
expected-term = 設備名または比較式
expected-number = 4や99.50などの数値
expected-operator = { $operators }のいずれか
error-rule-bracket = 「)」に対応する開きかっこがありません。
error-rule-depth = かっこと「not」の入れ子は{ $most }段までです。
error-rule-terms = 条件式に使える比較式と設備名は合計{ $most }個までです。
error-rule-word = 「{ $text }」は設備名でも、{ $words }のいずれでもありません。

## Starting a watch. A "watch" is a price alert: we check a price again and again, and say when it falls.

watch-this-price = この料金のアラートを設定
watch-invitation = 値下がりしたらお知らせします。
watch-lowest-now = 現在の最安値
watch-when = 通知のタイミング
watch-when-falls = { $percent }%以上値下がりしたとき
watch-when-below = 総額が希望額を下回ったとき
watch-when-booked = 予約済みの料金より安くなったとき
watch-below = 希望の宿泊総額（{ $currency }）
watch-booked = ご予約の総額（{ $currency }）
watch-cancel-by = キャンセル無料の最終日
watch-meals = ご予約に含まれる食事
watch-booked-note = キャンセル無料・税込で、食事がご予約と同等以上のプランのみを比較します。
watch-days = チェックイン日
watch-days-own = 指定した日程のみ
watch-days-nearby = 前後{ $count }日以内も含める
watch-how = 通知の受け取り方法
watch-how-note = アラートごとに専用ページとフィードが作成されます。会員登録は不要です。
watch-email = メールアドレス（任意）
watch-more-ways = その他の方法：ntfyアプリ、Webhook
watch-ntfy = ntfyトピックのURL
watch-webhook = WebhookのURL
watch-start = アラートを設定

## A watch's page

watch-title = 料金アラート
watches-yours = 設定した料金アラート
watch-target-fall = 値下がりしたらお知らせします。
watch-target-below = 総額が{ $amount }を下回ったらお知らせします。
watch-target-booked = 同じ条件のプランがご予約の料金（{ $amount }）より安くなったらお知らせします。
watch-ends = このアラートは{ $date }に終了します。
watch-paused = このアラートは一時停止中です。
watch-ended = このアラートは終了しました。数日後に削除されます。
watch-keep-address = このページをブックマークしてください。URLがアラートを開く唯一の鍵になるため、ほかの人には教えないでください。
watch-unchecked = まだ料金を確認していません。
watch-next-check = { $wait }後に再度確認します。
watch-no-offer = 料金が確定しているプランは見つかりませんでした。
watch-all-prices = すべての料金を見る
watch-chart = 最安の総額の推移を示すグラフです。
watch-missing-sites = { $sites }から結果をすべては取得できなかったため、より安い料金がある可能性があります。
watch-trouble-sites = どのサイトからも応答がなく、料金を確認できませんでした。引き続き確認を試みます。
watch-trouble-uncovered = 比較対象のどのサイトでもこの条件では検索できないため、料金を確認できません。
watch-trouble-quota = 現在、各サイトへの検索回数が上限に達しています。検索できるようになり次第、再度確認します。
watch-trouble-search = この条件では検索できなくなりました。新しいアラートを設定してください。
watch-trouble-late = 料金の確認に遅れが出ています。
watch-trouble-off = 当サイトでは料金アラートが無効になっているため、料金を確認していません。
watch-notices = 通知
watch-no-notices = まだありません。
watch-channels = 通知方法
watch-feed = フィードリーダーで購読（Atom）
watch-by-email = メール
watch-by-ntfy = ntfyアプリ
watch-by-webhook = Webhook
watch-webhook-secret = 署名検証用のシークレット
watch-email-unconfirmed = 確認が済んでいません。お送りしたメールのリンクを開いてください。確認メールの送信は、1つのアドレスにつき月1回までです。
watch-undelivered = 前回のメッセージをお届けできませんでした。
watch-delivery-retry = 後ほど再送します。
watch-pause = 一時停止
watch-resume = 再開
watch-delete = 削除
watch-delete-sure = はい、このアラートを削除します
watch-deleted-title = アラートを削除しました
watch-deleted = アラートと、その通知先として登録された情報を削除しました。
watch-demo = デモでは、料金を下げてアラートの動作を試せます。
watch-demo-lower = デモの料金を下げる

## Alerts, which go by e-mail, to a feed or to a phone

notice-fell = { $subject }：{ $previous }から{ $total }に値下がり
notice-below = { $subject }：現在{ $total }、ご指定の{ $target }を下回りました
notice-booked = 部屋の内容を確認し、新しい予約を済ませてから今のご予約をキャンセルしてください。今のご予約は{ $date }までキャンセル無料です。
notice-failing = アラートの料金を確認できません：{ $subject }
notice-ended = 料金アラートが終了しました：{ $subject }
notice-offer-link = プランを見る：
notice-watch-link = アラートのページ：
mail-unsubscribe-link = すべてのメールの配信を停止：
mail-confirm-subject = 料金アラートの登録をご確認ください
mail-confirm = 次のご旅行について、このアドレスに料金の通知を送るお申し込みがありました：
mail-confirm-link = ご本人のお申し込みであれば、こちらから確認を完了してください：
mail-confirm-ignore = お心当たりがない場合、お手続きは不要です。確認が完了しない限り、通知はお送りしません。

## The pages that an e-mail links to

confirm-title = メールアドレスの確認
confirm-text = 確認が完了すると、料金アラートの通知をこのアドレスにお送りします。
confirm-button = 確認する
confirmed-title = メールアドレスを確認しました
confirmed-text = 値下がりしたらメールでお知らせします。
unsubscribe-title = すべてのメールの配信を停止
unsubscribe-text = すべての料金アラートからお客様のメールアドレスを削除します。
unsubscribed-title = メールの配信を停止しました
unsubscribed-text = すべての料金アラートからお客様のメールアドレスを削除しました。

## Why a watch is refused

watch-refused-title = このアラートは設定できません
watch-refused-off = 当サイトでは料金アラートが無効になっています。
watch-refused-admin = アラートを設定できるのは当サイトの運営者のみです。
watch-refused-visitor = お一人で設定できるアラートの上限（{ $most }件）に達しています。1件削除してから、もう一度お試しください。
watch-refused-full = 当サイトで対応できるアラートの数が上限に達しています。日を改めてお試しください。
watch-refused-emails = 本日登録できるメールアドレスの上限に達しました。明日もう一度お試しいただくか、アドレスを空欄にしてください。
error-watch-total = 総額は0より大きい半角数字で入力してください（例：250）。
error-watch-two-totals = 希望額とご予約の総額は、どちらか一方だけを指定してください。
error-watch-booking = 予約済みの料金との比較は、ホテル1軒・ご予約と同じ日程でのみ設定できます。
error-watch-cancel-by = キャンセル無料の最終日は、今日からチェックイン日までの間で選択してください。
error-watch-too-late = チェックインがすでに始まっているため、この宿泊のアラートは設定できません。
error-watch-hotel = 該当するホテルは見つかりませんでした。
error-email = メールアドレスを入力してください（例：name@example.com）。
error-no-email = 当サイトからはメールを送信できません。
error-web-address = URLを入力してください（例：{ $example }）。
error-private-address = プライベートネットワーク内のアドレスには送信できません。
