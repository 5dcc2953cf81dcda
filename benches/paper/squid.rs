//! A real Squid in front of the demo's sites, told to keep every reply for an hour.

use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

const SETTINGS: &str = "
    http_access allow all
    never_direct allow all
    refresh_pattern . 60 100% 60 override-expire override-lastmod ignore-reload ignore-no-store ignore-private
    cache_mem 512 MB
    maximum_object_size_in_memory 4 MB
    access_log none
    cache_log /dev/null
    netdb_filename none
    pid_filename none
    pinger_enable off
    visible_hostname localhost
    dns_nameservers 127.0.0.1
    udp_incoming_address 127.0.0.1
    udp_outgoing_address 127.0.0.1
";

/// A running Squid process and its folder. Dropping it kills the process.
pub struct Squid {
    process: Child,
    _folder: tempfile::TempDir,
}

impl Squid {
    /// Points each wrapper at a port of Squid's that leads to its site.
    pub fn in_front_of(wrappers: &mut [(&str, String)]) -> Self {
        let mut config = SETTINGS.to_owned();
        let mut ports = Vec::new();
        for (id, text) in wrappers {
            let site: String =
                text.split("http://127.0.0.1:").nth(1).unwrap().chars().take_while(char::is_ascii_digit).collect();
            let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
            config += &format!(
                "http_port 127.0.0.1:{port} accel name={id}\n\
                 acl to_{id} myportname {id}\n\
                 cache_peer 127.0.0.1 parent {site} 0 originserver no-query no-digest no-netdb-exchange name={id}\n\
                 cache_peer_access {id} allow to_{id}\n"
            );
            *text = text.replace(&format!("127.0.0.1:{site}"), &format!("127.0.0.1:{port}"));
            ports.push(port);
        }
        let folder = tempfile::tempdir().unwrap();
        // Started by root, Squid becomes another user.
        std::fs::set_permissions(folder.path(), std::fs::Permissions::from_mode(0o755)).unwrap();
        let file = folder.path().join("squid.conf");
        std::fs::write(&file, config).unwrap();
        let program = if std::path::Path::new("/usr/sbin/squid").exists() { "/usr/sbin/squid" } else { "squid" };
        let process =
            Command::new(program).args(["-N", "-n", "hyperhotelbench", "-f"]).arg(file).stdout(Stdio::null()).spawn();
        let squid = Self { process: process.expect("squid is installed"), _folder: folder };
        for _ in 0..100 {
            std::thread::sleep(Duration::from_millis(200));
            if ports.iter().all(|port| TcpStream::connect(("127.0.0.1", *port)).is_ok()) {
                return squid;
            }
        }
        panic!("Squid did not start");
    }
}

impl Drop for Squid {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
