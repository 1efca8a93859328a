# Streams, the payload protocol identifier, and the life of an association.

traffic-not-on-stream-0:
  text: Traffic is not sent on stream 0.
  level: must
  m2ua: 1.5.4.1 should
  m3ua: 1.4.7
  sua: 4.1.1
  everyMessage: true

management-on-stream-0:
  text: Management messages go on stream 0. Heartbeats and ASPTM messages are exempt, as is Notify in M3UA.
  level: should
  m2ua: 4.2.1
  m3ua: 1.4.7
  sua: 4.2.1
  everyMessage: true

asptm-on-data-stream:
  text: An ASPTM message is accepted on a stream that carries traffic, since its sender is allowed to put it there.
  level: must
  m2ua: 4.2.1
  m3ua: 1.4.7
  sua: 4.2.1

reports-on-any-stream:
  text: An ASP accepts SSNM and Notify on any stream, since their sender is allowed to put them there.
  level: must
  roles: [asp]
  m3ua: 1.4.7

flow-keeps-its-stream:
  text: Traffic that has to stay in sequence goes on one stream, in order.
  level: should
  m3ua: 1.4.7
  sua: 1.5.4 must

ppid-names-protocol:
  text: Each SCTP DATA chunk carries the protocol's payload protocol identifier rather than 0.
  level: should
  m2ua: 8.1
  m3ua: 7.1
  sua: 7.1
  everyMessage: true

ppid-is-no-other:
  text: No payload protocol identifier is used but the protocol's own and 0.
  level: must
  m2ua: 8.1
  m3ua: 7.1
  sua: 7.1
  everyMessage: true

lost-association-takes-asp-down:
  text: When an association is lost or restarts, its ASP is moved to ASP-DOWN.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.3
  m3ua: 4.3.3
  sua: 4.3.3

ppid-zero-accepted:
  text: A message with the payload protocol identifier 0 is accepted, since its sender is allowed to use that.
  level: must
  m3ua: 7.1
  sua: 7.1
