# The form of the messages that a node sends, and the forms that it has to accept.

version-is-1:
  text: Messages carry version 1.
  level: must
  m2ua: 3.1.1
  m3ua: 3.1.1
  sua: 3.1.1
  everyMessage: true

reserved-octet-zero:
  text: The sender sets the reserved octet of the header to zero.
  level: should
  m2ua: 3.1.2
  m3ua: 3.1.3
  sua: 3 must
  everyMessage: true

reserved-octet-ignored:
  text: The receiver pays no attention to the reserved octet of the header.
  level: should
  m2ua: 3.1.2
  m3ua: 3.1.3
  sua: 3 must

message-is-defined:
  text: Messages have a class and a type that the protocol defines.
  level: must
  m2ua: 3.1.3
  m3ua: 3.1.2
  sua: 3.1.2
  everyMessage: true

message-length-correct:
  text: The Message Length counts the octets of the whole message, header included.
  level: must
  m2ua: 3.1.5
  m3ua: 3.1.4
  sua: 3.1.4
  everyMessage: true

message-length-includes-padding:
  text: The Message Length counts the padding of every parameter, the last one too.
  level: must
  m2ua: 3.1.5
  m3ua: 3.1.4
  sua: 3.1.4
  everyMessage: true

final-padding-optional:
  text: A message is accepted even if its length leaves out the padding of the last parameter.
  level: should
  m3ua: 3.1.4

layout-is-the-rfcs:
  text: Parameters have the tags and the layout of the RFC, and not those of an earlier draft.
  level: must
  m3ua: 3.2
  everyMessage: true

parameter-length-correct:
  text: A Parameter Length counts tag, length and value without the padding, and the value has the size that its parameter calls for.
  level: must
  m2ua: 3.1.6
  m3ua: 3.2
  sua: 3.1.5
  everyMessage: true

padding-zero:
  text: A parameter is padded with zero octets to a multiple of four.
  level: must
  m2ua: 3.1.6
  m3ua: 3.2
  sua: 3.1.5
  everyMessage: true

padding-ignored:
  text: The receiver pays no attention to what the padding holds.
  level: must
  m2ua: 3.1.6
  m3ua: 3.2
  sua: 3.1.5

parameter-not-repeated:
  text: A parameter comes once in a message, unless the message's format shows it repeated.
  level: must
  m3ua: 3.2
  sua: 3.1
  everyMessage: true

parameter-order:
  text: Parameters keep the order that the RFC lays down, where it lays one down.
  level: must
  m2ua: 3.1.6
  m3ua: 3.3.1
  everyMessage: true

any-order-accepted:
  text: The receiver takes parameters in any order that the RFC does not rule out.
  level: should
  m3ua: 3.2
  sua: 3.1.5

mandatory-parameters-present:
  text: A message carries every parameter that its format marks as mandatory.
  level: must
  m2ua: 3.3
  m3ua: 3
  sua: 3
  everyMessage: true

parameter-values-valid:
  text: Parameters hold only the values that the RFC defines for them.
  level: must
  m2ua: 3.3
  m3ua: 3
  sua: 3
  everyMessage: true

reserved-bits-zero:
  text: Reserved, spare and filler bits in a parameter are zero.
  level: should
  sua: 3.10
  everyMessage: true

spare-bits-ignored:
  text: The receiver pays no attention to the spare bits of a Protocol Class or an Address Indicator.
  level: must
  sua: 3.10.21
