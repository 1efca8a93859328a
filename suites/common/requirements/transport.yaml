# Streams, the payload protocol identifier, and the life of an association.

traffic-not-on-stream-0:
  text: Traffic is not sent on stream 0.
  level: must
  m2ua: 1.5.4.1 p11.9 keyword should
  m3ua: 1.4.7 p19.9 keyword
  sua:
    section: 4.1.1 p93.2 keyword
    text: Traffic is not sent on stream 0, where there is more than one stream.
  everyMessage: true

management-on-stream-0:
  text: Management messages go on stream 0. Heartbeats and ASPTM messages are exempt, as is Notify in M3UA.
  level: should
  m2ua: 4.2.1 p60.9 keyword
  m3ua: 1.4.7 p19.9 keyword
  sua: 4.2.1 p95.4 keyword
  everyMessage: true

management-sent-in-sequence:
  text: Messages other than traffic, destination state and heartbeats are given to SCTP for ordered delivery.
  level: should
  m3ua: 4.2.1 p72.9 keyword
  sua: 4.2.1 p95.4 keyword
  everyMessage: true

asptm-on-data-stream:
  text: An ASPTM message is accepted on a stream that carries traffic, since its sender is allowed to put it there.
  level: should
  m2ua: 4.2.1 p60.9 reading
  m3ua: 1.4.7 p19.9 reading
  sua: 4.2.1 p95.4 reading

reports-on-any-stream:
  text: An ASP accepts SSNM and Notify on any stream, since their sender is allowed to put them there.
  level: should
  roles: [asp]
  m3ua: 1.4.7 p19.9 reading

flow-keeps-its-stream:
  text: Traffic that has to stay in sequence goes on one stream, in order.
  level: should
  m3ua: 1.4.7 p19.7 keyword
  sua: 1.5.4 p13.10 must

ppid-names-protocol:
  text: Each SCTP DATA chunk carries the protocol's payload protocol identifier rather than 0.
  level: should
  m2ua: 8.1 p86.7
  m3ua: 7.1 p114.6 keyword
  sua: 7.1 p121.9 keyword
  everyMessage: true

ppid-is-no-other:
  text: No payload protocol identifier is used but the protocol's own and 0.
  level: must
  m2ua: 8.1 p86.7
  m3ua: 7.1 p114.6 keyword
  sua: 7.1 p121.9 keyword
  everyMessage: true

lost-association-takes-asp-down:
  text: When an association is lost or restarts, its ASP is moved to ASP-DOWN.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.3 p64.7
  m3ua: 4.3.3 p79.1
  sua: 4.3.3 p100.1

ppid-zero-accepted:
  text: A message with the payload protocol identifier 0 is accepted, since its sender is allowed to use that.
  level: should
  m3ua: 7.1 p114.6 reading
  sua: 7.1 p121.9 reading
