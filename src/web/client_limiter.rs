//! Who a request is from, and the limit on how often one visitor may search.

use crate::model::RateLimit;
use actix_web::HttpRequest;
use governor::clock::Clock;
use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter};
use ipnet::IpNet;
use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicUsize, Ordering};

const REQUESTS_BETWEEN_SWEEPS: usize = 4096;
/// A city is typed in several requests for suggestions.
const SUGGESTIONS_A_SEARCH: u32 = 10;

/// The error for a visitor who has used up their allowance.
pub struct LimitExceeded {
    pub seconds_to_wait: u64,
}

/// The limits on one visitor's searches and suggestions, and the proxies that may say who a visitor is.
pub struct ClientLimiter {
    limiter: Option<DefaultKeyedRateLimiter<IpAddr>>,
    suggestions: Option<DefaultKeyedRateLimiter<IpAddr>>,
    burst: u32,
    requests: AtomicUsize,
    proxies: Vec<IpNet>,
}

impl ClientLimiter {
    /// A visitor may use a whole period's allowance at once.
    pub fn new(limit: Option<RateLimit>, proxies: Vec<IpNet>) -> Self {
        let limiter = |times: u32| {
            let burst = NonZeroU32::new(limit?.count.get().saturating_mul(times))?;
            Some(RateLimiter::keyed(Quota::with_period(limit?.interval() / times)?.allow_burst(burst)))
        };
        let burst = limit.map_or(0, |limit| limit.count.get());
        Self {
            limiter: limiter(1),
            suggestions: limiter(SUGGESTIONS_A_SEARCH),
            burst,
            requests: AtomicUsize::new(0),
            proxies,
        }
    }

    fn is_proxy(&self, address: IpAddr) -> bool {
        self.proxies.iter().any(|network| network.contains(&address.to_canonical()))
    }

    pub fn is_from_a_proxy(&self, request: &HttpRequest) -> bool {
        request.peer_addr().is_some_and(|peer| self.is_proxy(peer.ip()))
    }

    /// What tells this visitor from others. Each trusted proxy vouches for the address before its own, and no further:
    /// the visitor may have written the rest of the header.
    pub fn address(&self, request: &HttpRequest) -> IpAddr {
        let mut address = request.peer_addr().map_or(Ipv6Addr::UNSPECIFIED.into(), |peer| peer.ip());
        if self.is_proxy(address) {
            let lines: Vec<_> = request
                .headers()
                .get_all("X-Forwarded-For")
                .map(|line| String::from_utf8_lossy(line.as_bytes()))
                .collect();
            let parse = |hop: &str| hop.parse().or_else(|_| hop.parse::<SocketAddr>().map(|hop| hop.ip())).ok();
            let mut hops = lines.iter().flat_map(|line| line.split(',')).rev().map_while(|hop| parse(hop.trim()));
            while self.is_proxy(address)
                && let Some(hop) = hops.next()
            {
                address = hop;
            }
        }
        visitor(address)
    }

    pub fn admit_suggestion(&self, request: &HttpRequest) -> Result<(), LimitExceeded> {
        self.admit_all(&self.suggestions, self.address(request), 1)
    }

    pub fn admit(&self, request: &HttpRequest) -> Result<(), LimitExceeded> {
        self.admit_all(&self.limiter, self.address(request), 1)
    }

    /// For a request that was admitted and makes further searches. With a whole allowance, it is never refused.
    pub fn admit_more(&self, request: &HttpRequest, searches: usize) -> Result<(), LimitExceeded> {
        self.admit_all(&self.limiter, self.address(request), (searches as u32).min(self.burst.saturating_sub(1)))
    }

    /// For a visitor whose [`Self::address`] is known. With a whole allowance, it is never refused.
    pub fn admit_searches(&self, visitor: IpAddr, searches: usize) -> Result<(), LimitExceeded> {
        self.admit_all(&self.limiter, visitor, (searches as u32).min(self.burst))
    }

    fn admit_all(
        &self,
        limiter: &Option<DefaultKeyedRateLimiter<IpAddr>>,
        visitor: IpAddr,
        searches: u32,
    ) -> Result<(), LimitExceeded> {
        let (Some(limiter), Some(searches)) = (limiter, NonZeroU32::new(searches)) else {
            return Ok(());
        };
        if self.requests.fetch_add(1, Ordering::Relaxed).is_multiple_of(REQUESTS_BETWEEN_SWEEPS) {
            for limiter in self.limiter.iter().chain(&self.suggestions) {
                limiter.retain_recent();
            }
        }
        limiter.check_key_n(&visitor, searches).unwrap_or(Ok(())).map_err(|refusal| LimitExceeded {
            seconds_to_wait: refusal.wait_time_from(limiter.clock().now()).as_secs() + 1,
        })
    }
}

/// One IPv6 household has a whole /64 to choose addresses from.
fn visitor(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ipv6_network_is_one_visitor() {
        let of = |address: &str| visitor(address.parse().unwrap());
        assert_eq!(of("2001:db8:0:1::1"), of("2001:db8:0:1:ffff::2"));
        assert_ne!(of("2001:db8:0:1::1"), of("2001:db8:0:2::1"));
        assert_ne!(of("::ffff:192.0.2.1"), of("::ffff:192.0.2.2"));
    }
}
