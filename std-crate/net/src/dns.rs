//! `std/net/dns`, on the hickory resolver, with the system's hosts file and name servers.

use std::fmt::Display;
use std::net::{IpAddr, SocketAddr};

use hickory_resolver::config::{NameServerConfig, ResolverConfig};
use hickory_resolver::net::NetError;
use hickory_resolver::net::runtime::TokioRuntimeProvider;
use hickory_resolver::proto::rr::{Name, RData, Record, RecordType};
use hickory_resolver::{Resolver, TokioResolver};
use zuzu_std_core::environment;
use zuzu_std_core::prelude::*;

module! {
    /// Looking up names and addresses in the DNS.
    functions: functions;
}

/// The variable that names a server to ask in place of the system's, as `ADDRESS:PORT`.
const NAME_SERVER: &str = "ZZ2RS_NAMESERVER";

const TYPES: [RecordType; 8] = {
    use RecordType::*;
    [A, AAAA, CNAME, MX, NS, PTR, SRV, TXT]
};

#[library::functions]
pub mod functions {
    use super::*;

    /// The records that a name has of one type, or else of type `A`. Each has a `type`, a `name`, a
    /// `ttl` and a `value`.
    pub fn lookup(name: &Str, record_type: Option<&Data>) -> Result<ArrayRef<DictRef>> {
        task::wait(&lookup_async(name, record_type)?).map(Boxed::cast)
    }

    /// The same as `lookup`, as a task.
    pub fn lookup_async(name: &Str, record_type: Option<&Data>) -> Result<Value> {
        let wanted = word(record_type, "A")?.to_ascii_uppercase();
        let known = TYPES.into_iter().find(|known| known.to_string() == wanted);
        let known =
            known.ok_or_else(|| failure(format_args!("unsupported DNS record type '{wanted}'")))?;
        ask(domain(name)?, vec![known], |record| described(record).into())
    }

    /// The addresses of a name. The family is `ipv4`, `ipv6` or, by default, `any`.
    pub fn addresses(name: &Str, family: Option<&Data>) -> Result<ArrayRef<Str>> {
        task::wait(&addresses_async(name, family)?).map(Boxed::cast)
    }

    /// The same as `addresses`, as a task.
    pub fn addresses_async(name: &Str, family: Option<&Data>) -> Result<Value> {
        let types = match &*word(family, "any")?.to_ascii_lowercase() {
            "any" => vec![RecordType::A, RecordType::AAAA],
            "ipv4" => vec![RecordType::A],
            "ipv6" => vec![RecordType::AAAA],
            other => return Err(failure(format_args!("unsupported address family '{other}'"))),
        };
        let Ok(address) = name.as_str().parse::<IpAddr>() else {
            return ask(domain(name)?, types, value_of);
        };
        let is_wanted =
            types.contains(&if address.is_ipv4() { RecordType::A } else { RecordType::AAAA });
        let itself = Vec::from_iter(is_wanted.then(|| Value::from(address.to_string())));
        Ok(task::settled(Ok(Array::of(itself))))
    }

    /// The names of an IP address.
    pub fn reverse(address: &Str) -> Result<ArrayRef<Str>> {
        task::wait(&reverse_async(address)?).map(Boxed::cast)
    }

    /// The same as `reverse`, as a task.
    pub fn reverse_async(address: &Str) -> Result<Value> {
        let parsed = address.as_str().parse::<IpAddr>();
        let parsed = parsed.map_err(|_| failure(format_args!("invalid IP address '{address}'")))?;
        ask(parsed.into(), vec![RecordType::PTR], value_of)
    }
}

fn failure(cause: impl Display) -> Thrown {
    Thrown::new(format!("DNSException: {cause}"))
}

fn word(argument: Option<&Value>, default: &str) -> Result<String> {
    let given = argument.filter(|value| !value.is_null()).map(Value::render).transpose()?;
    Ok(given.as_ref().map_or(default, Str::as_str).into())
}

fn domain(name: &Str) -> Result<Name> {
    let parsed = Name::from_str_relaxed(name.as_str()).ok().filter(|_| !name.as_str().is_empty());
    parsed.ok_or_else(|| failure(format_args!("invalid DNS name '{name}'")))
}

/// A task that gives what `item` makes of each record of these types.
fn ask(name: Name, types: Vec<RecordType>, item: fn(&Record) -> Value) -> Result<Value> {
    let server = environment::get(NAME_SERVER).map(|text| text.parse::<SocketAddr>()).transpose();
    let server = server.map_err(|_| failure(format_args!("{NAME_SERVER} must be ADDRESS:PORT")))?;
    let job = move |_: &task::Cancellation| -> Result<Vec<Record>, NetError> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async { records(&resolver(server)?, &name, &types).await })
    };
    Ok(task::blocking(job, move |found| {
        Ok(found.map_err(failure)?.iter().map(item).collect::<Array>().into())
    }))
}

fn resolver(server: Option<SocketAddr>) -> Result<TokioResolver, NetError> {
    let Some(server) = server else { return Resolver::builder_tokio()?.build() };
    let mut only = NameServerConfig::udp_and_tcp(server.ip());
    only.connections.iter_mut().for_each(|connection| connection.port = server.port());
    let config = ResolverConfig::from_name_servers(vec![only]);
    Resolver::builder_with_config(config, TokioRuntimeProvider::default()).build()
}

/// A failure for one type is passed over if another has records.
async fn records(
    resolver: &TokioResolver,
    name: &Name,
    types: &[RecordType],
) -> Result<Vec<Record>, NetError> {
    let (mut found, mut failed) = (Vec::new(), None);
    for &wanted in types {
        match resolver.lookup(name.clone(), wanted).await {
            Ok(reply) => found
                .extend(reply.answers().iter().filter(|it| it.record_type() == wanted).cloned()),
            Err(error) if error.is_no_records_found() => {}
            Err(error) => failed = Some(error),
        }
    }
    failed.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

fn value_of(record: &Record) -> Value {
    described(record).get(&"value".into()).unwrap_or_default()
}

fn described(record: &Record) -> Dict {
    let host = |name: &Name| Value::from(name.to_ascii().trim_end_matches('.'));
    let fields = Dict::from_iter([
        ("type", record.record_type().to_string().into()),
        ("name", host(&record.name)),
        ("ttl", f64::from(record.ttl).into()),
    ]);
    let (key, value) = match &record.data {
        RData::CNAME(name) => ("target", host(name)),
        RData::NS(name) => ("target", host(name)),
        RData::PTR(name) => ("target", host(name)),
        RData::MX(mx) => {
            fields.insert("preference", f64::from(mx.preference));
            ("exchange", host(&mx.exchange))
        }
        RData::SRV(srv) => {
            for (key, number) in
                [("port", srv.port), ("priority", srv.priority), ("weight", srv.weight)]
            {
                fields.insert(key, f64::from(number));
            }
            ("target", host(&srv.target))
        }
        RData::TXT(txt) => {
            // A record holds any bytes, and a long one may be cut inside a character.
            let text = |bytes: &[u8]| {
                str::from_utf8(bytes).map_or_else(|_| Value::bytes(bytes), Value::from)
            };
            fields.insert("strings", txt.txt_data.iter().map(|part| text(part)).collect::<Array>());
            ("text", text(&txt.txt_data.concat()))
        }
        address => ("address", address.to_string().into()),
    };
    fields.insert(key, value.clone());
    fields.insert("value", value);
    fields
}
