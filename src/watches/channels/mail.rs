//! E-mail over SMTP: the request to confirm, and notices. Both are plain text.

use crate::model::text;
use crate::watches::notice::{DeliveryFailure, Notice};
use crate::watches::watch::Watch;
use crate::watches::wording::{self, NoticeText};
use lettre::message::Mailbox;
use lettre::message::header::{ContentType, HeaderName, HeaderValue};
use lettre::{Address, AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};
use url::Url;

const MAX_ADDRESS: usize = 254;
const MAX_SUBJECT: usize = 200;

/// The operator's SMTP server, and the sender that mails name.
#[derive(Clone)]
pub struct MailServer {
    transport: AsyncSmtpTransport<Tokio1Executor>,
    from: Mailbox,
}

/// One e-mail, before it has a sender.
pub struct Letter {
    to: Address,
    /// The start of its Message-ID.
    id: String,
    language: &'static str,
    subject: String,
    body: String,
    unsubscribe_link: Url,
}

/// The address as it is sent to, with its domain in ASCII. An address with quotes or an IP address is refused.
pub fn read_email(text: &str) -> Option<String> {
    let (user, domain) = text.rsplit_once('@')?;
    let url::Host::Domain(domain) = url::Host::parse(domain).ok()? else { return None };
    let address = format!("{user}@{}", domain.trim_end_matches('.'));
    let is_plain = user.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_+'=".contains(&byte));
    let is_sound = is_plain && domain.contains('.') && address.len() <= MAX_ADDRESS;
    (is_sound && address.parse::<Address>().is_ok()).then_some(address)
}

impl Letter {
    /// Without a notice, it asks its reader to confirm. `token` is the mailbox's.
    pub fn new(watch: &Watch, notice: Option<&Notice>, base: &Url, token: &str) -> Option<Self> {
        let locale = wording::locale_of(watch);
        let unsubscribe_link = base.join(&format!("mail/{token}/unsubscribe")).ok()?;
        let link = |lead: String, url: &str| format!("{lead}\n{url}");
        let mut paragraphs = Vec::new();
        let subject = if let Some(notice) = notice {
            let NoticeText { title, lines } = NoticeText::new(watch, notice, &locale);
            paragraphs.extend([title.clone(), lines.join("\n")]);
            let offer_link = notice.offer().and_then(|offer| wording::offer_link(watch, offer, Some(base)));
            paragraphs.extend(offer_link.map(|url| link(locale.say("notice-offer-link").to_string(), &url)));
            paragraphs.push(link(locale.say("notice-watch-link").to_string(), &wording::watch_link(watch, base)));
            title
        } else {
            let confirm_link = base.join(&format!("mail/{token}")).ok()?;
            paragraphs.extend([
                locale.say("mail-confirm").to_string(),
                format!("{}\n{}", wording::subject(watch, &locale), wording::trip(&watch.form(), &locale)),
                link(locale.say("mail-confirm-link").to_string(), confirm_link.as_str()),
                locale.say("mail-confirm-ignore").to_string(),
            ]);
            locale.say("mail-confirm-subject").to_string()
        };
        paragraphs.push(link(locale.say("mail-unsubscribe-link").to_string(), unsubscribe_link.as_str()));
        Some(Self {
            to: watch.addresses.email.as_ref()?.address.parse().ok()?,
            id: notice.map_or_else(|| text::digest(&watch.id), |notice| notice.id.clone()),
            language: locale.language.tag,
            // A reader would take "=?utf-8?…?=" in a hotel's name for encoded text.
            subject: text::shorten(&subject, MAX_SUBJECT).replace("=?", "= ?"),
            body: paragraphs.join("\n\n") + "\n",
            unsubscribe_link,
        })
    }
}

impl MailServer {
    /// The error does not repeat the URL, which may hold a password.
    pub fn new(url: &str, from: &str) -> Result<Self, &'static str> {
        const URL_RULE: &str = "give the mail server as smtps://USER:PASSWORD@HOST, \
                                smtp://USER:PASSWORD@HOST:587?tls=required, or smtp://localhost:25";
        let transport = AsyncSmtpTransport::<Tokio1Executor>::from_url(url).map_err(|_| URL_RULE)?.build();
        let from = from.parse().map_err(|_| "give the sender as alerts@example.com, or Name <alerts@example.com>")?;
        Ok(Self { transport, from })
    }

    pub(in crate::watches) async fn send(&self, letter: Letter) -> Result<(), DeliveryFailure> {
        let header = |name, value: &str| HeaderValue::new(HeaderName::new_from_ascii_str(name), value.to_owned());
        let message = Message::builder()
            .from(self.from.clone())
            .to(letter.to.into())
            .subject(letter.subject)
            .message_id(Some(format!("<{}@{}>", letter.id, self.from.email.domain())))
            .header(ContentType::TEXT_PLAIN)
            .raw_header(header("Content-Language", letter.language))
            .raw_header(header("Auto-Submitted", "auto-generated"))
            .raw_header(header("List-Unsubscribe", &format!("<{}>", letter.unsubscribe_link)))
            .raw_header(header("List-Unsubscribe-Post", "List-Unsubscribe=One-Click"))
            .body(letter.body)
            .map_err(|_| DeliveryFailure::Unsendable)?;
        self.transport.send(message).await.map(drop).map_err(|error| match error.status() {
            Some(code) => DeliveryFailure::Smtp(code.into()),
            None => {
                // Only a reply with a status could repeat the recipient.
                let hint =
                    if error.is_client() { ". If it needs STARTTLS, end its URL with ?tls=required" } else { "" };
                tracing::warn!("the mail server cannot be used: {error}{hint}");
                DeliveryFailure::Unreachable
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_one_plain_address_is_taken() {
        assert_eq!(read_email("Ann.O'Neil+trips@Bücher.Example").unwrap(), "Ann.O'Neil+trips@xn--bcher-kva.example");
        let others = "ann|ann@|@example.com|ann@localhost|ann@[127.0.0.1]|ann@127.0.0.1|a@example.com,b@example.com|\
                      Ann <a@example.com>|\"a b\"@example.com|a@example.com\r\nBcc: b@example.com|a%b.example@example.com";
        for text in others.split('|') {
            assert_eq!(read_email(text), None, "{text}");
        }
    }
}
