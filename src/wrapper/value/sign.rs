//! Currency signs, words and codes beside a number.

use crate::model::Currency;
use std::sync::LazyLock;

/// Each line has spellings, then the currencies that they may mean. The first currency is meant
/// unless the wrapper's own is among the others. After `?`, none is meant by default.
const SIGNS: &str = "
    € euro euros eur евро = EUR
    $ dollar dollars = USD ARS AUD BBD BMD BND BRL BSD BZD CAD CLP COP CUP CVE DOP FJD GYD HKD JMD KYD LRD MOP MXN \
        NAD NZD SBD SGD SRD TTD TWD UYU XCD
    us$ u$s $us u$d usd = USD
    £ = GBP EGP FKP GIP LBP SHP SSP SYP
    gbp = GBP
    ¥ = JPY CNY
    円 jp¥ yen = JPY
    元 = CNY TWD HKD MOP
    cn¥ rmb yuan = CNY
    c$ = CAD NIO
    ca$ can$ cdn$ $ca = CAD
    a$ au$ $au = AUD
    nz$ = NZD
    hk$ = HKD
    s$ sg$ = SGD
    nt$ = TWD
    mx$ mex$ = MXN
    r$ = BRL
    r = ZAR BRL
    ar$ = ARS
    cl$ = CLP
    col$ = COP
    rd$ = DOP
    $u = UYU
    ec$ = XCD
    fj$ = FJD
    mop$ = MOP
    n$ = NAD
    j$ = JMD
    tt$ = TTD
    e£ ج.م جنيه = EGP
    kr kroner kronor = ? SEK NOK DKK ISK
    dkr = DKK
    nkr = NOK
    skr = SEK
    chf sfr = CHF
    fr ₣ = CHF XPF XOF XAF CDF DJF GNF KMF RWF BIF
    fcfa cfa = XOF XAF
    zł zl = PLN
    kč kc = CZK
    ft = HUF
    lei = RON MDL
    лв = BGN
    kn = HRK
    дин din = RSD
    ден = MKD
    ₽ руб рублей р rub = RUB BYN
    ₴ грн = UAH
    ₸ тг = KZT
    ₺ tl = TRY
    ₾ = GEL
    ֏ = AMD
    ₼ = AZN
    ₪ = ILS
    ₹ = INR
    rs ₨ = INR PKR LKR NPR MUR SCR
    ৳ tk = BDT
    rp = IDR
    rm = MYR
    ฿ บาท baht = THB
    ₫ đ vnđ = VND
    ₩ 원 = KRW
    ₱ = PHP CUP
    ₭ = LAK
    ៛ = KHR
    ₮ = MNT
    ₦ = NGN
    ₵ gh₵ = GHS
    ksh = KES
    tsh = TZS
    ush = UGX
    ₡ = CRC
    ₲ = PYG
    s/ = PEN
    b/ = PAB
    bs = BOB VED
    د.إ = AED
    درهم dh dhs = AED MAD
    د.م = MAD
    ر.س = SAR
    ر.ق = QAR
    ر.ع = OMR
    د.ك kd = KWD
    د.ب bd = BHD
    د.ت = TND
    jd = JOD
    ریال ﷼ = IRR SAR OMR QAR YER
    ريال = SAR OMR QAR YER IRR";

static SPELLINGS: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
    let lines = SIGNS.lines().filter_map(|line| line.split_once(" = "));
    let mut spellings: Vec<_> =
        lines.flat_map(|(spellings, codes)| spellings.split_whitespace().map(move |one| (one, codes))).collect();
    spellings.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()));
    spellings
});

/// A currency's code, symbol or name, as it was found beside a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    /// An ISO code, which outranks a sign on the number's other side: "$120 CAD".
    Code(Currency),
    Symbol(Currency),
    /// "kr" on a site whose currency is no crown.
    Unsettled,
}

/// The end of a text at which a sign is looked for.
#[derive(Clone, Copy)]
pub enum End {
    Start,
    Finish,
}

/// The sign with which `text` starts or finishes, and its length in bytes.
pub fn at(end: End, text: &str, default_currency: Currency) -> Option<(Sign, usize)> {
    if text.is_empty() {
        return None;
    }
    // The piece of that length, unless it is part of a longer word.
    let piece = |length: usize| {
        let (piece, edge, beyond) = match end {
            End::Start => {
                let (piece, rest) = text.split_at_checked(length)?;
                (piece, piece.chars().next_back(), rest.chars().next())
            }
            End::Finish => {
                let (rest, piece) = text.split_at_checked(text.len().checked_sub(length)?)?;
                (piece, piece.chars().next(), rest.chars().next_back())
            }
        };
        let is_letter = |c: Option<char>| c.is_some_and(|c| c.is_lowercase() || c.is_uppercase());
        (!(is_letter(edge) && is_letter(beyond))).then_some(piece)
    };
    let code = |text: &str| text.bytes().all(|byte| byte.is_ascii_uppercase()).then(|| text.parse().ok())?;
    let code_with_sign = |piece: &str| code(piece.strip_suffix('$')?.trim_end());
    for length in [5, 4] {
        if let Some(currency) = piece(length).and_then(code_with_sign) {
            return Some((Sign::Code(currency), length));
        }
    }
    if let Some(currency) = piece(3).and_then(code) {
        return Some((Sign::Code(currency), 3));
    }
    let matches = |spelling: &str| {
        let is_spelt = |piece: &str| {
            if piece.is_ascii() { piece.eq_ignore_ascii_case(spelling) } else { piece.to_lowercase() == spelling }
        };
        piece(spelling.len()).is_some_and(is_spelt)
    };
    match SPELLINGS.iter().find(|(spelling, _)| matches(spelling)) {
        Some((spelling, codes)) => {
            let meant =
                codes.split_whitespace().find(|code| *code == default_currency.code()).or(codes.split(' ').next());
            Some((meant.and_then(|code| code.parse().ok()).map_or(Sign::Unsettled, Sign::Symbol), spelling.len()))
        }
        // Signs such as "L" and "K" are too like other text to count anywhere but at home.
        None => {
            let own = default_currency.local_sign();
            (piece(own.len())? == own).then_some((Sign::Symbol(default_currency), own.len()))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_in_the_table_is_a_currency() {
        for code in SPELLINGS.iter().flat_map(|(_, codes)| codes.split_whitespace()).filter(|code| *code != "?") {
            assert!(code.parse::<Currency>().is_ok(), "{code}");
        }
    }
}
