//! The limit on how often one visitor may search.

use super::error::WebError;
use crate::model::RateLimit;
use actix_web::HttpRequest;
use governor::clock::Clock;
use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter};
use std::net::{IpAddr, Ipv6Addr};
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicUsize, Ordering};

const SEARCHES_BETWEEN_SWEEPS: usize = 4096;

pub struct Visitors {
    limiter: Option<DefaultKeyedRateLimiter<IpAddr>>,
    burst: u32,
    searches: AtomicUsize,
}

impl Visitors {
    /// A visitor may use a whole period's allowance at once.
    pub fn new(limit: Option<RateLimit>) -> Self {
        let quota = limit.and_then(|limit| Some(Quota::with_period(limit.interval())?.allow_burst(limit.count)));
        let burst = limit.map_or(0, |limit| limit.count.get());
        Self { limiter: quota.map(RateLimiter::keyed), burst, searches: AtomicUsize::new(0) }
    }

    /// What tells this visitor from others.
    pub fn address(&self, request: &HttpRequest) -> IpAddr {
        visitor(request.peer_addr().map_or(Ipv6Addr::UNSPECIFIED.into(), |peer| peer.ip()))
    }

    pub fn admit(&self, request: &HttpRequest) -> Result<(), WebError> {
        self.admit_all(request, 1)
    }

    /// For a request that was admitted and makes further searches. With a whole allowance, it is never refused.
    pub fn admit_more(&self, request: &HttpRequest, searches: usize) -> Result<(), WebError> {
        self.admit_all(request, (searches as u32).min(self.burst.saturating_sub(1)))
    }

    fn admit_all(&self, request: &HttpRequest, searches: u32) -> Result<(), WebError> {
        let (Some(limiter), Some(searches)) = (&self.limiter, NonZeroU32::new(searches)) else {
            return Ok(());
        };
        if self.searches.fetch_add(1, Ordering::Relaxed).is_multiple_of(SEARCHES_BETWEEN_SWEEPS) {
            limiter.retain_recent();
        }
        limiter.check_key_n(&self.address(request), searches).unwrap_or(Ok(())).map_err(|refusal| WebError::TooMany {
            seconds: refusal.wait_time_from(limiter.clock().now()).as_secs() + 1,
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
