//! The words of a header, and what they say about its column.

/// In small letters, split at signs and where a capital starts a new word.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for letter in name.chars() {
        if after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        spaced.push(if letter.is_alphanumeric() { letter.to_ascii_lowercase() } else { ' ' });
    }
    spaced.split_whitespace().map(Into::into).collect()
}

/// Whether `name` has any word of `list`, or its plural. The list is separated by spaces.
pub fn has(name: &str, list: &str) -> bool {
    let is_listed = |word: &String| list.split(' ').any(|own| word == own || word.strip_suffix('s') == Some(own));
    words(name).iter().any(is_listed)
}

pub const TIME: &str = "time timestamp date datetime epoch ts t seconds sec secs zeit";
/// Times too, where the values bear it out.
pub const MOMENT: &str = "start begin interval elapsed clock when ms us ns minute hour";
pub const LENGTH: &str =
    "duration dur length len lasted dauer durée duración elapsed aht handle handling hold holding talk billsec";

/// Never traffic, even when counted in bytes or packets.
pub const NOT_TRAFFIC: &str = "cwnd window wnd mtu mss err error errin errout drop dropped discard retr retransmit \
                               retransmission loss lost capacity limit mem memory disk queue backlog offset";
/// Not traffic, unless a unit of traffic says otherwise.
pub const SOMETHING_ELSE: &str = "index idx id no nr num number row seq sequence ack port sport dport sp dp status \
                                  code state latency delay rtt jitter ping ttl coverage downtime uptime cpu temp \
                                  temperature percent pct lat lon latitude longitude rssi rsrp rsrq snr sinr psnr \
                                  vlan proto protocol tos flag year month day hour minute date time timestamp \
                                  datetime epoch duration start end second ms table socket";
pub const TRAFFIC: &str = "recv receive received rx tx send sent transmit transmitted inbound outbound ingress egress \
                           incoming outgoing download upload downlink uplink dl ul traffic volume transfer";
pub const RATE: &str = "rate bitrate throughput goodput speed bandwidth";
pub const SIZE: &str = "length len size";
pub const AMOUNT: &str = "value count in out total";
pub const EXTREME: &str = "max maximum min minimum peak";
/// Of a column that tells one series from another.
pub const SERIES: &str = "series metric name host instance interface";
pub const NUMBERED_SERIES: &str = "id index ifindex port table socket";
