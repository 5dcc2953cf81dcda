### Arabic. A language model translated it from en.ftl.

## The language itself

language-name = العربية
language-direction = rtl
comma = {"، "}
two-sentences = { $first } { $second }
quoted = «{ $text }»
verbatim = { $text }

## Every page

language = اللغة
skip-to-results = انتقل إلى النتائج
demo-tag = تجريبي
demo-note = جميع الفنادق والمواقع والأسعار هنا وهمية.
footer-promise = لا يدفع أي موقع مقابل ترتيبه، ولا أحد يتتبّعك هنا. يتم الحجز لدى موقع الحجز، لا لدينا.
footer-places = أسماء الأماكن وإحداثياتها:
footer-translated = أُعدّت الترجمات بواسطة نموذج لغوي.

## The first page

home-title = قارن أسعار الفنادق
home-heading-1 = كل فندق مرة واحدة.
home-heading-2 = والإجمالي الحقيقي من كل موقع.
home-lead = ابحث مرة واحدة، واعرف تكلفة إقامتك كاملةً على كل موقع حجز.
home-no-sites = لم يُربط أي موقع حجز بعد، لذا لن تظهر نتائج للبحث حاليًا.
home-try = جرّب
recent-heading = عمليات بحثك الأخيرة
recent-forget = مسح سجل البحث
promises-label = كيف نقارن الأسعار
promise-total-heading = إجمالي الإقامة
promise-total = كل سعر هو الإجمالي لتواريخك وعدد الضيوف، شاملًا كل الرسوم التي يذكرها الموقع.
promise-order-heading = الأرخص أولًا
promise-order = الأسعار وحدها تحدد الترتيب، ولا توجد نتائج مموّلة.
promise-open-heading = لا نخفي شيئًا
promise-open = نخبرك إذا لم يردّ أحد المواقع، أو لم يوضّح هل يشمل السعر الضرائب.

## The search form

where-to = إلى أين؟
where-to-hint = مدينة أو جزيرة أو معلم أو مطار
where-to-other = وجهة أخرى
suggestions-label = الوجهات والفنادق
check-in = الوصول
check-out = المغادرة
guests = الضيوف
guests-unchosen = حدّد عدد الضيوف
adults = البالغون
children = الأطفال
rooms = الغرف
children-ages = أعمار الأطفال عند الوصول
child-age = عمر الطفل { $number }
child-none = لا يوجد طفل
child-choose-age = اختر
child-under-one = أقل من سنة
child-years =
    { $count ->
        [one] سنة واحدة
        [two] سنتان
        [few] { $count } سنوات
        [many] { $count } سنة
       *[other] { $count } سنة
    }
step-down = { $what }: إنقاص واحد
step-up = { $what }: زيادة واحد
calendar-label = اختر تواريخ إقامتك
calendar-choose-check-in = اختر تاريخ الوصول
calendar-choose-check-out = اختر تاريخ المغادرة
calendar-previous = الشهر السابق
calendar-next = الشهر التالي
done = تم
search = بحث
change-search = تعديل البحث
update-prices = تحديث الأسعار
adult-count =
    { $count ->
        [one] بالغ واحد
        [two] بالغان
        [few] { $count } بالغين
        [many] { $count } بالغًا
       *[other] { $count } بالغ
    }
child-count =
    { $count ->
        [zero] بلا أطفال
        [one] طفل واحد
        [two] طفلان
        [few] { $count } أطفال
        [many] { $count } طفلًا
       *[other] { $count } طفل
    }
room-count =
    { $count ->
        [one] غرفة واحدة
        [two] غرفتان
        [few] { $count } غرف
        [many] { $count } غرفة
       *[other] { $count } غرفة
    }
night-count =
    { $count ->
        [one] ليلة واحدة
        [two] ليلتان
        [few] { $count } ليالٍ
        [many] { $count } ليلة
       *[other] { $count } ليلة
    }

## Destinations

place-kind =
    .city = مدينة
    .town = بلدة
    .resort = منتجع
    .island = جزيرة
    .region = منطقة
    .country = دولة
    .park = متنزّه
    .neighbourhood = حي
    .landmark = معلم
    .airport = مطار
    .station = محطة
    .address = عنوان
    .point = نقطة على الخريطة
place-kind-in = { $kind } في { $area }
place-within = ضمن { $km } كم من { $place }
hotels-in = فنادق في { $places }
hotels-near = فنادق بالقرب من { $places }
hotels-in-or-near = فنادق في { $places } والمناطق المجاورة
hotels-within = فنادق ضمن { $km } كم من { $place }
did-you-mean = هل تقصد:

## Filters and order

filters = الفلاتر
filters-set = الفلاتر المحددة
filters-clear = مسح الكل
filter-remove = إزالة الفلتر: { $filter }
filters-apply = إظهار الفنادق
filters-show =
    { $count ->
        [zero] لا توجد فنادق
        [one] إظهار فندق واحد
        [two] إظهار فندقين
        [few] إظهار { $count } فنادق
        [many] إظهار { $count } فندقًا
       *[other] إظهار { $count } فندق
    }
filter-heading =
    .stars = النجوم
    .rating = تقييم الضيوف
    .free_cancellation = الإلغاء
    .board = الوجبات
    .beds = الأسرّة
    .lodging = نوع مكان الإقامة
filter-price = السعر لليلة
filter-price-from = من
filter-price-to = إلى
filter-price-lowest = أدنى سعر لليلة
filter-price-highest = أعلى سعر لليلة
filter-currency = العملة
filter-distance = المسافة من المركز
filter-distance-from-place = المسافة
filter-facilities = المرافق
filter-name = اسم الفندق
filter-lodging-note = لا تظهر أماكن الإقامة التي لا نعرف نوعها.
filter-any = الكل
filter-advanced = خيارات متقدمة
filter-condition = شرط مخصّص
filter-condition-help = اكتبه بالإنجليزية كما في المثال. يمكنك استخدام { $words } واسم أي مرفق.
filter-page-size = عدد الفنادق في الصفحة
kilometres = { $km } كم
score-or-more = { $score }+
chip-price-from = من { $amount } لليلة
chip-price-to = حتى { $amount } لليلة
chip-distance = ضمن { $km } كم
chip-rating = التقييم { $score } فأكثر
chip-stars =
    { $count ->
        [one] النجوم: { $choices }
        [two] النجوم: { $choices }
        [few] { $choices } نجوم
        [many] { $choices } نجمة
       *[other] { $choices } نجمة
    }
chip-beds =
    { $count ->
        [one] الأسرّة: { $choices }
        [two] الأسرّة: { $choices }
        [few] { $choices } أسرّة
        [many] { $choices } سريرًا
       *[other] { $choices } سرير
    }
sort = الترتيب
sort-order =
    .price = الأقل سعرًا
    .rating = الأعلى تقييمًا
    .value = أفضل قيمة
    .stars = الأكثر نجومًا
    .distance = الأقرب
    .name = الاسم
lodging =
    .hotel = فندق
    .resort = منتجع
    .apartment = شقة
    .house = بيت عطلات
    .guest_house = بيت ضيافة
    .hostel = بيت شباب
    .motel = موتيل
    .camping = مخيّم
board =
    .room_only = بدون وجبات
    .breakfast = شامل الإفطار
    .half_board = نصف إقامة
    .full_board = إقامة كاملة
    .all_inclusive = شامل كليًا
facility =
    .wifi = واي فاي
    .parking = موقف سيارات
    .pool = مسبح
    .gym = صالة رياضية
    .spa = سبا
    .pets = يُسمح بالحيوانات الأليفة
    .breakfast = يتوفر إفطار
    .restaurant = مطعم
    .bar = بار
    .air_conditioning = تكييف
    .kitchen = مطبخ
    .accessible = مهيّأ للكراسي المتحركة
    .airport_shuttle = نقل من المطار وإليه
    .ev_charging = شحن السيارات الكهربائية

## The results

hotel-count =
    { $count ->
        [zero] لا توجد فنادق
        [one] فندق واحد
        [two] فندقان
        [few] { $count } فنادق
        [many] { $count } فندقًا
       *[other] { $count } فندق
    }
hotel-count-so-far =
    { $count ->
        [zero] لا توجد فنادق حتى الآن
        [one] فندق واحد حتى الآن
        [two] فندقان حتى الآن
        [few] { $count } فنادق حتى الآن
        [many] { $count } فندقًا حتى الآن
       *[other] { $count } فندق حتى الآن
    }
looking-for-cheaper = جارٍ البحث عن فنادق أرخص…
looking-for-more = جارٍ البحث عن فنادق أخرى…
new-prices = إظهار الأسعار الجديدة
prices-checked = تحققنا من الأسعار { $age }.
age-now = قبل لحظات
age-minutes =
    { $count ->
        [one] قبل دقيقة
        [two] قبل دقيقتين
        [few] قبل { $count } دقائق
        [many] قبل { $count } دقيقة
       *[other] قبل { $count } دقيقة
    }
age-hours =
    { $count ->
        [one] قبل ساعة
        [two] قبل ساعتين
        [few] قبل { $count } ساعات
        [many] قبل { $count } ساعة
       *[other] قبل { $count } ساعة
    }
age-days =
    { $count ->
        [one] قبل يوم
        [two] قبل يومين
        [few] قبل { $count } أيام
        [many] قبل { $count } يومًا
       *[other] قبل { $count } يوم
    }
prices-refresh = تحقّق مجددًا
cheapest-page =
    { $count ->
        [one] هذا أرخص فندق على { $sites }.
        [two] هذان أرخص فندقين على { $sites }.
        [few] هذه أرخص { $count } فنادق على { $sites }.
        [many] هذه أرخص { $count } فندقًا على { $sites }.
       *[other] هذه أرخص { $count } فندق على { $sites }.
    }
cheapest-next-page =
    { $count ->
        [one] هذا أرخص فندق بعد ما سبق على { $sites }.
        [two] هذان أرخص فندقين بعد ما سبق على { $sites }.
        [few] هذه أرخص { $count } فنادق بعد ما سبق على { $sites }.
        [many] هذه أرخص { $count } فندقًا بعد ما سبق على { $sites }.
       *[other] هذه أرخص { $count } فندق بعد ما سبق على { $sites }.
    }
all-sites = جميع المواقع ({ $count })
cheapest-before-taxes = قد تغيّر الضرائب الترتيب.
top-by-rating = تشمل النتائج الفنادق الأعلى تقييمًا على { $site }.
top-by-stars = تشمل النتائج الفنادق الأكثر نجومًا على { $site }.
complete-up-to = لدينا كل فنادق { $site } التي لا يتجاوز إجمالي إقامتك فيها { $total }.
top-only =
    { $count ->
        [one] لا يُظهر موقع { $site } سوى فندق واحد في كل مرة، فقد تكون لديه فنادق أرخص.
        [two] لا يُظهر موقع { $site } سوى فندقين في كل مرة، فقد تكون لديه فنادق أرخص.
        [few] لا يُظهر موقع { $site } سوى { $count } فنادق في كل مرة، فقد تكون لديه فنادق أرخص.
        [many] لا يُظهر موقع { $site } سوى { $count } فندقًا في كل مرة، فقد تكون لديه فنادق أرخص.
       *[other] لا يُظهر موقع { $site } سوى { $count } فندق في كل مرة، فقد تكون لديه فنادق أرخص.
    }
top-only-for-hotel =
    { $count ->
        [one] لا يُظهر موقع { $site } سوى فندق واحد في كل مرة، فقد تكون لديه عروض لم نرها.
        [two] لا يُظهر موقع { $site } سوى فندقين في كل مرة، فقد تكون لديه عروض لم نرها.
        [few] لا يُظهر موقع { $site } سوى { $count } فنادق في كل مرة، فقد تكون لديه عروض لم نرها.
        [many] لا يُظهر موقع { $site } سوى { $count } فندقًا في كل مرة، فقد تكون لديه عروض لم نرها.
       *[other] لا يُظهر موقع { $site } سوى { $count } فندق في كل مرة، فقد تكون لديه عروض لم نرها.
    }
proof-end = من هنا فصاعدًا، قد لا تظهر بعض الفنادق المتاحة على { $sites }.
find-more = البحث عن فنادق أخرى
find-more-note = قد يتوفر المزيد على { $sites }.
unranked-heading = أسعار لا يمكننا مقارنتها
unranked-note = هذه الأسعار غير مؤكدة لإقامتك، أو يتعذّر تحويلها إلى { $currency }. تحقّق منها على موقع الحجز.
pages-label = الصفحات
page-previous = السابق
page-next = التالي
page-range = { $first } إلى { $last } من أصل { $total }
page-past-end = تنتهي القائمة قبل هذه الصفحة.
download = تنزيل كل العروض في جدول بيانات { "\u2066" }(CSV){ "\u2069" }
technical-details = التفاصيل التقنية لهذا البحث
rates-date = حُوّلت الأسعار وفق أسعار الصرف بتاريخ { $date }. سيختلف سعر الصرف لدى مصرفك.
rates-old = تعود بعض أسعار الصرف إلى { $date }، لذا قد لا تكون الأسعار المحوّلة دقيقة.
address-credit = العنوان من بيانات المساهمين في OpenStreetMap

## Nearby days

days-heading = تواريخ وصول أخرى
days-note = أقل إجمالي لكل تاريخ وصول.
days-note-unproven = * أقل سعر وجدناه حتى الآن، وقد يوجد أرخص منه.
days-lowest = الأرخص بين هذه التواريخ
days-unknown = لم نتحقق بعد
days-none = لا نتائج
days-check-all = تحقّق من هذه التواريخ

## No results

empty-uncovered-heading = لا يغطي أي موقع هذه الوجهة
empty-uncovered = لا توجد فنادق هنا على أي من المواقع التي نقارنها. جرّب وجهة أخرى.
asking-sites = جارٍ البحث في المواقع…
empty-waiting = تظهر الفنادق هنا كلما ردّ أحد المواقع.
empty-failed-heading = لم يردّ أي موقع
empty-failed = هذا لا يعني عدم وجود فنادق. يُرجى المحاولة لاحقًا.
empty-heading = لا توجد نتائج
empty-partial-heading = لا توجد نتائج في ما وصلنا من المواقع
empty-try-other = جرّب تواريخ أخرى أو مكانًا قريبًا.
empty-look-wider = البحث ضمن { $km } كم
empty-many-filters = لن تكفي إزالة فلتر واحد. امسح كل الفلاتر أو جرّب تواريخ أخرى.
empty-drop-filter = جرّب إزالة أحد الفلاتر:
empty-without =
    { $count ->
        [one] فندق واحد بدونه
        [two] فندقان بدونه
        [few] { $count } فنادق بدونه
        [many] { $count } فندقًا بدونه
       *[other] { $count } فندق بدونه
    }
empty-without-at-least =
    { $count ->
        [one] فندق واحد على الأقل بدونه
        [two] فندقان على الأقل بدونه
        [few] { $count } فنادق على الأقل بدونه
        [many] { $count } فندقًا على الأقل بدونه
       *[other] { $count } فندق على الأقل بدونه
    }

## The map

map = الخريطة
map-label = خريطة فنادق هذه الصفحة
map-search-area = البحث في هذه المنطقة
map-loading = جارٍ تحميل الخريطة…
map-note = تُظهر الخريطة فنادق هذه الصفحة.
map-note-lacking = لا يظهر بعضها لأن مكانه غير مذكور في أي موقع.
map-no-streets = يتعذّر عرض الشوارع.
map-show-streets = إظهار خريطة الشوارع
map-centre = المركز
map-zoom-in = تكبير
map-zoom-out = تصغير

## A hotel and its offers

star-count =
    { $count ->
        [zero] بلا نجوم
        [one] نجمة واحدة
        [two] نجمتان
        [few] { $count } نجوم
        [many] { $count } نجمة
       *[other] { $count } نجمة
    }
rating = التقييم { $score } من 10
review-count =
    { $count ->
        [zero] لا توجد تقييمات
        [one] تقييم واحد
        [two] تقييمان
        [few] { $count } تقييمات
        [many] { $count } تقييمًا
       *[other] { $count } تقييم
    }
bed-count =
    { $count ->
        [one] سرير واحد
        [two] سريران
        [few] { $count } أسرّة
        [many] { $count } سريرًا
       *[other] { $count } سرير
    }
distance-from-centre = { $km } كم من المركز
distance-from-place = { $km } كم من { $place }
total-for-nights =
    { $nights ->
        [one] الإجمالي لليلة واحدة
        [two] الإجمالي لليلتين
        [few] الإجمالي لمدة { $nights } ليالٍ
        [many] الإجمالي لمدة { $nights } ليلة
       *[other] الإجمالي لمدة { $nights } ليلة
    }
total-for-rooms =
    إجمالي { $rooms ->
        [one] غرفة واحدة
        [two] غرفتين
        [few] { $rooms } غرف
        [many] { $rooms } غرفة
       *[other] { $rooms } غرفة
    } لمدة { $nights ->
        [one] ليلة واحدة
        [two] ليلتين
        [few] { $nights } ليالٍ
        [many] { $nights } ليلة
       *[other] { $nights } ليلة
    }
per-night = { $amount } لليلة
saving = أرخص من { $site } بفارق { $amount }
via = عبر { $site }
offer-cheapest = الأرخص
offer-lowest-before-taxes = الأرخص قبل الضرائب
offer-lowest-found = أرخص ما وجدناه
free-cancellation = إلغاء مجاني
taxes-included = شامل الضرائب
taxes-excluded = غير شامل الضرائب
taxes-unknown = قد تُضاف ضرائب
taxes-elsewhere = { $amount } مع الضرائب عبر { $site }
price-from = ابتداءً من { $amount }
price-perhaps = { $amount } (غير مؤكد)
price-converted = محوّل من { $amount }
price-not-converted = يتعذّر تحويل هذا السعر إلى { $currency }
price-old = سعر قديم، رُصد آخر مرة { $age }
price-starting = سعر ابتدائي، وقد يزيد في تواريخك
doubt-unconfirmed = تحقّق من أن السعر يشمل كل الليالي والغرف
doubt-nights = تأكد أن هذا هو إجمالي سعر لياليك
doubt-party = تحقّق من أن السعر يشمل كل الضيوف والغرف
doubt-children = تحقّق من السعر: قد يختلف سعر الأطفال
doubt-charges = تحقّق من السعر: قد تختلف الضرائب والرسوم
doubt-range = الأدنى ضمن نطاق من الأسعار
doubt-several = تحقّق من السعر: يُظهر الموقع أكثر من سعر
doubt-out-of-line = تحقّق من السعر: يختلف كثيرًا عن بقية الأسعار
view = شاهد
view-at = شاهد { $hotel } على { $seller }
other-offers =
    { $count ->
        [one] عرض آخر
        [two] عرضان آخران
        [few] { $count } عروض أخرى
        [many] { $count } عرضًا آخر
       *[other] { $count } عرض آخر
    }
all-offers = كل العروض والتفاصيل
details = التفاصيل

## A hotel's page

this-hotel = هذا الفندق
hotel-offers-heading = عروض لإقامتك
hotel-no-offer = لم نجد عرضًا في هذا الفندق لهذه التواريخ وهذا العدد من الضيوف. جرّب تواريخ أخرى.
terms-basic = دون ضمان وجبات أو إلغاء مجاني
terms-unranked = أسعار يلزم التحقق منها على موقع الحجز
terms-extra = أغلى من أرخص عرض بفارق { $amount }
terms-note = قد تكون العروض لغرف مختلفة.
hotel-days-heading = هذا الفندق في تواريخ أخرى
location-heading = موقع الفندق
location-sketch = موقع الفندق بين الأماكن المذكورة هنا
location-nearby = أماكن قريبة (المسافة بخط مستقيم)
centre-of = وسط { $place }
directions = الاتجاهات على { $service }
history-heading = الأسعار المرصودة حتى الآن
history-note = سعر كل موقع للغرفة والشروط نفسها، كلما بحث أحد عن هذه الإقامة.
history-chart = رسم بياني لتغيّر سعر كل موقع بمرور الوقت. أرقامه في الجدول أدناه.
history-site = الموقع
history-lowest = الأدنى
history-highest = الأعلى
history-latest = الأحدث

## Comparing

compare = قارن
compare-hotel = قارن { $hotel }
compare-chosen = قارن الفنادق المحددة
compare-count =
    { $count ->
        [zero] قارن الفنادق
        [one] قارن فندقًا واحدًا
        [two] قارن فندقين
        [few] قارن { $count } فنادق
        [many] قارن { $count } فندقًا
       *[other] قارن { $count } فندق
    }
compare-clear = مسح
compare-heading =
    { $count ->
        [one] فندق واحد
        [two] مقارنة بين فندقين
        [few] مقارنة بين { $count } فنادق
        [many] مقارنة بين { $count } فندقًا
       *[other] مقارنة بين { $count } فندق
    }
compare-no-offer = { $hotel }: لم نجد عرضًا لهذه الإقامة.
compare-waiting = { $hotel }: جارٍ البحث في المواقع…
compare-total = الإجمالي
compare-no-price = لا يوجد سعر للمقارنة
compare-best-offer = أفضل عرض
compare-free-cancellation = مع إلغاء مجاني
not-stated = غير مذكور
yes = نعم

## How the sites answered

site-count =
    { $count ->
        [zero] لا توجد مواقع
        [one] موقع واحد
        [two] موقعان
        [few] { $count } مواقع
        [many] { $count } موقعًا
       *[other] { $count } موقع
    }
site-waiting = بانتظار الرد
site-looking = البحث مستمر
site-skipped = لم يشمله البحث
site-done = تم الرد
site-partial = رد جزئي
site-failed = لم يردّ
sites-waiting = لم تردّ بعض المواقع بعد.
sites-wait = انتظار كل المواقع
sites-incomplete = المواقع التي ردّت بالكامل: { $answered } من أصل { $count }، لذا قد توجد أسعار أقل.
sites-incomplete-only = لم يردّ الموقع بالكامل، لذا قد توجد أسعار أقل.
reason-cannot-filter = استبعدنا موقع { $site } لأنه لا يتيح البحث حسب «{ $filter }».
reason-shows-some = لا يذكر موقع { $site } «{ $filter }» دائمًا.
reason-one-deal = يُظهر موقع { $site } عرضًا واحدًا فقط لكل فندق.
reason-some-towns = اقتصر بحثنا في { $sites } على { $towns }، لذا قد لا تظهر فنادق البلدات الأخرى.
reason-no-positions = لا يحدد موقع { $site } أماكن فنادقه.
reason-no-children = استبعدنا موقع { $site } لأنه لا يمكننا البحث فيه عن إقامة مع أطفال.
reason-one-room = استبعدنا موقع { $site } لأنه لا يمكننا البحث فيه إلا عن غرفة واحدة.
reason-over-limit = استبعدنا موقع { $site } لأن الحد الأقصى لديه { $limit }.
guest-count =
    { $count ->
        [one] ضيف واحد
        [two] ضيفان
        [few] { $count } ضيوف
        [many] { $count } ضيفًا
       *[other] { $count } ضيف
    }
reason-short-notice = استبعدنا موقع { $site } لأن تاريخ الوصول أقرب مما يسمح به.
reason-our-fault = تعذّر البحث في موقع { $site } بسبب مشكلة لدينا.
reason-busy = موقع { $site } مشغول حاليًا.
reason-quota = استنفدنا عمليات البحث المتاحة لنا حاليًا على موقع { $site }.
reason-timeout = لم يردّ موقع { $site } في الوقت المحدد.
reason-unreachable = تعذّر الاتصال بموقع { $site }.
reason-refused = لم يسمح لنا موقع { $site } بالاطلاع على أسعاره.
reason-site-error = حدثت مشكلة لدى موقع { $site }.
reason-rejected = لم يقبل موقع { $site } هذا البحث.
reason-unreadable = تعذّرت قراءة رد موقع { $site }.
reason-unknown-place = لم يجد موقع { $site } هذه الوجهة.
reason-incomplete = لم تصلنا القائمة كاملة من موقع { $site }.
reason-stale = تظهر أسعاره السابقة، وربما تغيّرت.
reason-partial = قد لا تظهر بعض عروضه.
reason-retry = سنعيد البحث فيه بعد { $wait }.
wait-seconds =
    { $count ->
        [one] ثانية واحدة
        [two] ثانيتين
        [few] { $count } ثوانٍ
        [many] { $count } ثانية
       *[other] { $count } ثانية
    }
wait-minutes =
    { $count ->
        [one] دقيقة واحدة
        [two] دقيقتين
        [few] { $count } دقائق
        [many] { $count } دقيقة
       *[other] { $count } دقيقة
    }
wait-hours =
    { $count ->
        [one] ساعة واحدة
        [two] ساعتين
        [few] { $count } ساعات
        [many] { $count } ساعة
       *[other] { $count } ساعة
    }
wait-days =
    { $count ->
        [one] يوم واحد
        [two] يومين
        [few] { $count } أيام
        [many] { $count } يومًا
       *[other] { $count } يوم
    }

## Pages that report an error

bad-search-title = يلزم تعديل البحث
bad-search-correct = يُرجى تصحيح الحقل المميّز ثم البحث مجددًا.
bad-search-suggestions = هل تقصد أحد هذه الأماكن؟
not-found-title = الصفحة غير موجودة
not-found = لا توجد صفحة على هذا الرابط.
too-many-title = عمليات بحث كثيرة جدًا
too-many = أجريت عمليات بحث كثيرة في وقت قصير. حاول مجددًا بعد { $wait }.
bad-link-title = تعذّر فتح هذه الصفحة
bad-link = الرابط الذي أوصلك إلى هنا لا يعمل.
back-soon-title = سنعود قريبًا
overloaded = نواجه ضغطًا كبيرًا الآن. حاول مجددًا بعد بضع ثوانٍ.
internal-error-title = حدث خطأ
internal-error = حدث خطأ لدينا. يُرجى المحاولة مجددًا.
bad-comparison-title = اختر فنادق للمقارنة
bad-comparison = حدّد خانة «قارن» لأربعة فنادق كحد أقصى لتراها جنبًا إلى جنب.
back-to-results = العودة إلى النتائج
try-again = حاول مجددًا
new-search = بحث جديد

## What is wrong with a search. $text is what the traveller typed.

error-no-destination = أدخل وجهتك.
error-many-destinations = الحد الأقصى لعدد الوجهات في البحث الواحد هو { $most }.
error-unknown-place = لم نجد مكانًا باسم «{ $text }».
error-unknown-place-in = لم نجد «{ $text }» في «{ $area }».
error-unsure-place = لم نتمكن من تحديد المكان الذي تقصده بعبارة «{ $text }».
error-large-place = مساحة { $place } أكبر من أن يشملها بحث واحد. اختر مكانًا محددًا هناك.
error-no-geocoder = يتعذّر البحث عن العناوين حاليًا.
error-city-and-near = حدّد إما وجهة وإما نقطة على الخريطة، لا كلتيهما.
error-point = اكتب خط العرض وخط الطول للنقطة بالدرجات، مثل { "\u2066" }48.8584,2.2945{ "\u2069" }.
error-radius = أدخل نصف القطر بالكيلومترات، من { "\u2066" }0.1{ "\u2069" } إلى { $most }.
error-no-check-in = اختر تاريخ الوصول.
error-no-check-out = اختر تاريخ المغادرة.
error-date = القيمة «{ $text }» ليست تاريخًا. اكتب التاريخ بالصيغة { "\u2066" }2027-05-31{ "\u2069" }.
error-ambiguous-date = قد يعني التاريخ «{ $text }» { $dates }. اختر اليوم من التقويم، أو اكتب اسم الشهر.
error-past-date = هذا التاريخ قد مضى: تاريخ اليوم في { $place } هو { $date }.
error-far-date = يجب أن يكون تاريخ الوصول خلال سنتين من اليوم.
error-backwards-stay = يجب أن يكون تاريخ المغادرة بعد تاريخ الوصول.
error-long-stay = الحد الأقصى لعدد ليالي الإقامة هو { $most }.
error-adults = يجب أن يكون عدد البالغين عددًا صحيحًا من 1 إلى { $most }.
error-children = أدخل عمر كل طفل من 0 إلى 17، على ألا يزيد عدد الأطفال على { $most }.
error-rooms = يجب أن يكون عدد الغرف عددًا صحيحًا من 1 إلى { $most }.
error-room-without-adult = يلزم وجود بالغ واحد على الأقل في كل غرفة.
error-currency = القيمة «{ $text }» ليست رمز عملة. استخدم ثلاثة أحرف لاتينية، مثل EUR أو USD.
error-price = اكتب السعر بالأرقام، مثل 120.
error-price-order = الحد الأعلى للسعر أقل من الحد الأدنى.
error-distance = أدخل المسافة بالكيلومترات، مثل { "\u2066" }2.5{ "\u2069" }.
error-score = أدخل تقييمًا من 0 إلى { $most }، مثل { "\u2066" }8.5{ "\u2069" }.
error-whole-number = أدخل عددًا صحيحًا من { $least } إلى { $most }.
error-offset = أدخل عددًا صحيحًا لا يقل عن 0.
error-choice = القيمة «{ $text }» ليست من الخيارات المتاحة: { $choices }.
error-near-choice = هل تقصد «{ $choice }»؟
error-twice = ورد الحقل «{ $field }» مرتين بقيمتين مختلفتين.
error-flag = يجب أن تكون قيمة «{ $field }» إما «true» وإما «false».
error-long-text = الحد الأقصى لعدد الأحرف هو { $most }.
error-empty-name = يجب أن يتضمن الاسم حرفًا أو رقمًا واحدًا على الأقل.
error-rule-found = المتوقع بعد «{ $previous }» { $expected }، لكن المكتوب «{ $text }».
error-rule-start = المتوقع { $expected }، لكن المكتوب «{ $text }».
error-rule-end = المتوقع بعد «{ $previous }» { $expected }، لكن الشرط ينتهي هناك.
expected-term = اسم مرفق أو مقارنة
expected-number = عدد مثل 4 أو { "\u2066" }99.50{ "\u2069" }
expected-operator = أحد الرموز { $operators }
error-rule-bracket = يوجد قوس إغلاق «{ "\u2066" }){ "\u2069" }» بلا قوس فتح.
error-rule-depth = الحد الأقصى لمستويات تداخل الأقواس و«not» هو { $most }.
error-rule-terms = الحد الأقصى لعدد المقارنات والمرافق في الشرط هو { $most }.
error-rule-word = الكلمة «{ $text }» ليست اسم مرفق ولا إحدى الكلمات { $words }.

## Starting a watch. A "watch" is a price alert: we check a price again and again, and say when it falls.

watch-this-price = تتبّع هذا السعر
watch-invitation = يمكننا إخبارك عندما ينخفض.
watch-lowest-now = أقل سعر الآن
watch-when = متى نخبرك؟
watch-when-falls = عندما ينخفض السعر بنسبة { $percent }% أو أكثر
watch-when-below = عندما يقل الإجمالي عن مبلغ معيّن
watch-when-booked = عندما يصبح أرخص من حجزي
watch-below = إجمالي الإقامة بعملة { $currency }
watch-booked = إجمالي حجزك بعملة { $currency }
watch-cancel-by = آخر يوم للإلغاء المجاني
watch-meals = الوجبات المشمولة في حجزك
watch-booked-note = نقارن فقط العروض التي تشمل الإلغاء المجاني والضرائب ووجبات حجزك على الأقل.
watch-days = تاريخ الوصول
watch-days-own = تواريخي فقط
watch-days-nearby =
    { $count ->
        [zero] تواريخي فقط
        [one] تواريخي أو قبلها أو بعدها بيوم
        [two] تواريخي أو قبلها أو بعدها حتى يومين
        [few] تواريخي أو قبلها أو بعدها حتى { $count } أيام
        [many] تواريخي أو قبلها أو بعدها حتى { $count } يومًا
       *[other] تواريخي أو قبلها أو بعدها حتى { $count } يوم
    }
watch-how = كيف نخبرك؟
watch-how-note = ستكون لتنبيهك صفحة خاصة مع خلاصة لمتابعته. لا تحتاج إلى حساب.
watch-email = البريد الإلكتروني (اختياري)
watch-more-ways = طرق أخرى: تطبيق ntfy أو ويب هوك
watch-ntfy = رابط موضوعك في ntfy
watch-webhook = رابط الويب هوك
watch-start = إنشاء تنبيه السعر

## A watch's page

watch-title = تنبيه السعر
watches-yours = تنبيهاتك للأسعار
watch-target-fall = سنخبرك عندما ينخفض السعر.
watch-target-below = سنخبرك عندما يقل الإجمالي عن { $amount }.
watch-target-booked = سنخبرك عندما يتوفر عرض بالشروط نفسها أرخص من حجزك البالغ { $amount }.
watch-ends = ينتهي التنبيه بتاريخ { $date }.
watch-paused = هذا التنبيه متوقف مؤقتًا.
watch-ended = انتهى هذا التنبيه، وسيُحذف بعد بضعة أيام.
watch-keep-address = احفظ هذه الصفحة في المفضلة. رابطها هو المفتاح الوحيد لتنبيهك، فلا تشاركه مع أحد.
watch-unchecked = لم نتحقق بعد.
watch-next-check = سنتحقق مجددًا بعد { $wait }.
watch-no-offer = لم نجد عرضًا بسعر مؤكد.
watch-all-prices = شاهد كل الأسعار
watch-chart = رسم بياني لتغيّر أقل إجمالي بمرور الوقت.
watch-missing-sites = لم يصلنا رد كامل من { $sites }، لذا قد توجد أسعار أقل.
watch-trouble-sites = لم يردّ أي موقع، لذا تعذّر التحقق من السعر. سنواصل المحاولة.
watch-trouble-uncovered = لا يتيح أي من المواقع التي نقارنها البحث عن هذه الرحلة، لذا يتعذّر التحقق من السعر.
watch-trouble-quota = استنفدنا عمليات البحث المتاحة لنا حاليًا على المواقع. سنتحقق مجددًا عندما يتاح لنا المزيد.
watch-trouble-search = لم يعد بإمكاننا إجراء هذا البحث. يُرجى إنشاء تنبيه جديد.
watch-trouble-late = هناك تأخير في تحققنا من الأسعار.
watch-trouble-off = تنبيهات الأسعار معطّلة هنا، لذا لا نتحقق من السعر.
watch-notices = الإشعارات
watch-no-notices = لا توجد إشعارات بعد.
watch-channels = كيف نخبرك
watch-feed = المتابعة في قارئ خلاصات { "\u2066" }(Atom){ "\u2069" }
watch-by-email = بالبريد الإلكتروني
watch-by-ntfy = في تطبيق ntfy
watch-by-webhook = عبر ويب هوك
watch-webhook-secret = المفتاح السري للتحقق من التوقيع
watch-email-unconfirmed = لم يُؤكَّد بعد. افتح الرابط في الرسالة التي أرسلناها. نرسل إلى كل عنوان رسالة تأكيد واحدة في الشهر كحد أقصى.
watch-undelivered = تعذّر تسليم الرسالة الأخيرة.
watch-delivery-retry = سنحاول مجددًا.
watch-pause = إيقاف مؤقت
watch-resume = استئناف
watch-delete = حذف
watch-delete-sure = نعم، احذف هذا التنبيه
watch-deleted-title = تم حذف التنبيه
watch-deleted = حذفنا التنبيه وأي عنوان أدخلته له.
watch-demo = في النسخة التجريبية يمكنك خفض الأسعار لترى ما يحدث.
watch-demo-lower = خفض الأسعار التجريبية

## Alerts, which go by e-mail, to a feed or to a phone

notice-fell = { $subject }: الآن { $total } بدلًا من { $previous }
notice-below = { $subject }: الآن { $total }، أقل من مبلغ { $target } الذي حددته
notice-booked = تحقّق من الغرفة واحجزها قبل إلغاء حجزك الحالي. يمكنك إلغاؤه مجانًا حتى { $date }.
notice-failing = يتعذّر التحقق من السعر لتنبيهك: { $subject }
notice-ended = انتهى تنبيه السعر: { $subject }
notice-offer-link = شاهد العرض:
notice-watch-link = صفحة تنبيهك:
mail-unsubscribe-link = إيقاف كل رسائلنا الإلكترونية:
mail-confirm-subject = أكّد تنبيه السعر
mail-confirm = طلب منا أحدهم إرسال إشعارات إلى هذا العنوان بأسعار الرحلة التالية:
mail-confirm-link = إذا كان الطلب منك، يُرجى التأكيد هنا:
mail-confirm-ignore = وإن لم يكن منك، فلا يلزمك فعل شيء. لن نرسل أي إشعارات دون تأكيدك.

## The pages that an e-mail links to

confirm-title = أكّد بريدك الإلكتروني
confirm-text = بعد التأكيد سنرسل إشعارات تنبيهاتك للأسعار إلى هذا العنوان.
confirm-button = تأكيد
confirmed-title = تم تأكيد العنوان
confirmed-text = سنراسلك بالبريد الإلكتروني عندما ينخفض أحد الأسعار.
unsubscribe-title = إيقاف كل الرسائل الإلكترونية
unsubscribe-text = سنحذف عنوان بريدك الإلكتروني من كل تنبيهات الأسعار.
unsubscribed-title = تم إيقاف الرسائل الإلكترونية
unsubscribed-text = حذفنا عنوان بريدك الإلكتروني من كل تنبيهات الأسعار.

## Why a watch is refused

watch-refused-title = تعذّر إنشاء هذا التنبيه
watch-refused-off = تنبيهات الأسعار معطّلة هنا.
watch-refused-admin = لا يمكن إنشاء تنبيه هنا إلا لمن يدير هذا الموقع.
watch-refused-visitor = بلغت الحد الأقصى لعدد التنبيهات لكل زائر، وهو { $most }. احذف تنبيهًا ثم حاول مجددًا.
watch-refused-full = بلغنا أقصى عدد من التنبيهات يمكننا متابعته. يُرجى المحاولة في يوم آخر.
watch-refused-emails = أدخلت اليوم عناوين بريد إلكتروني أكثر من المسموح به. حاول مجددًا غدًا، أو اترك حقل البريد فارغًا.
error-watch-total = اكتب الإجمالي بعدد أكبر من صفر، مثل 250.
error-watch-two-totals = حدّد إما المبلغ المطلوب وإما إجمالي حجزك، لا كليهما.
error-watch-booking = لا يمكن تتبّع سعر حجز إلا في فندق واحد، ولتواريخ الحجز نفسها.
error-watch-cancel-by = اختر آخر يوم للإلغاء المجاني، من اليوم حتى تاريخ الوصول.
error-watch-too-late = فات أوان تتبّع سعر هذه الإقامة، لأن تسجيل الوصول قد بدأ.
error-watch-hotel = لم نجد هذا الفندق.
error-email = اكتب عنوان بريد إلكتروني، مثل { "\u2066" }name@example.com{ "\u2069" }.
error-no-email = لا يمكننا إرسال بريد إلكتروني من هنا.
error-web-address = اكتب رابطًا، مثل { $example }.
error-private-address = لا يمكننا الإرسال إلى عنوان في شبكة خاصة.
