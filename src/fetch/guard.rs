//! Keeps requests away from private networks, so that a site cannot turn us on our neighbours.

use super::FetchError;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::time::Duration;
use url::{Host, Url};

const LOOK_UP_TIME: Duration = Duration::from_secs(3);

/// Checks an address given by number, which never reaches a resolver.
pub fn check_literal(url: &Url) -> Result<(), FetchError> {
    match url.host() {
        Some(Host::Ipv4(address)) if !is_public_v4(address) => Err(FetchError::PrivateAddress),
        Some(Host::Ipv6(address)) if !is_public_v6(address) => Err(FetchError::PrivateAddress),
        _ => Ok(()),
    }
}

/// Whether the address is a private one, or a name that resolves to none but private ones.
pub async fn is_private(url: &Url) -> bool {
    let Some(Host::Domain(name)) = url.host() else { return check_literal(url).is_err() };
    let found = tokio::time::timeout(LOOK_UP_TIME, tokio::net::lookup_host((name, 0))).await;
    found.is_ok_and(|found| found.is_ok_and(|mut addresses| !addresses.any(|address| is_public(address.ip()))))
}

/// A DNS resolver that gives only public addresses. It resolves for the connection itself, so the answer cannot change
/// after the check.
pub struct PublicResolver;

impl Resolve for PublicResolver {
    fn resolve(&self, name: Name) -> Resolving {
        Box::pin(async move {
            let found = tokio::net::lookup_host((name.as_str(), 0)).await?;
            let public: Vec<_> = found.filter(|address| is_public(address.ip())).collect();
            if public.is_empty() {
                return Err(FetchError::PrivateAddress.into());
            }
            Ok(Box::new(public.into_iter()) as Addrs)
        })
    }
}

fn is_public(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => is_public_v4(address),
        IpAddr::V6(address) => is_public_v6(address),
    }
}

fn is_public_v4(address: Ipv4Addr) -> bool {
    let is_reserved = matches!(
        address.octets(),
        // "This network", carrier-grade NAT, protocol assignments, benchmarking, multicast and above.
        [0, ..] | [100, 64..=127, ..] | [192, 0, 0, _] | [198, 18..=19, ..] | [224..=255, ..]
    );
    !(is_reserved
        || address.is_private()
        || address.is_loopback()
        || address.is_link_local()
        || address.is_documentation())
}

fn is_public_v6(address: Ipv6Addr) -> bool {
    let embedded = |high: u16, low: u16| is_public_v4(Ipv4Addr::from(u32::from(high) << 16 | u32::from(low)));
    match address.segments() {
        // IPv4-mapped, NAT64 and 6to4 addresses lead to the IPv4 address inside them.
        [0, 0, 0, 0, 0, 0xffff, high, low] | [0x64, 0xff9b, 0, 0, 0, 0, high, low] | [0x2002, high, low, ..] => {
            embedded(high, low)
        }
        // Teredo and other protocol assignments, and documentation.
        [0x2001, 0..=0x1ff | 0xdb8, ..] => false,
        [first, ..] => (0x2000..=0x3ffe).contains(&first),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allowed(host: &str) -> bool {
        check_literal(&format!("http://{host}/").parse().unwrap()).is_ok()
    }

    #[test]
    fn private_addresses_are_refused_however_they_are_written() {
        let hosts = "127.0.0.1 127.1 2130706433 0x7f.0.0.1 0177.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 \
                     169.254.1.1 100.64.0.1 224.0.0.1 255.255.255.255 [::1] [::] [::ffff:10.0.0.1] [::127.0.0.1] \
                     [fc00::1] [fe80::1] [ff02::1] [64:ff9b::a00:1] [2002:7f00:1::] [2001::1]";
        for host in hosts.split_whitespace() {
            assert!(!allowed(host), "{host}");
        }
    }

    #[test]
    fn public_addresses_pass() {
        for host in ["93.184.216.34", "172.32.0.1", "100.128.0.1", "[2606:2800::1]", "[64:ff9b::5db8:d822]"] {
            assert!(allowed(host), "{host}");
        }
    }
}
