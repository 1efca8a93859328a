# The form of the messages that a node sends, and the forms that it has to accept.

version-is-1:
  text: Messages carry version 1.
  level: must
  m2ua: 3.1.1 p16.11
  m3ua: 3.1.1 p28.9
  sua: 3.1.1 p20.8
  everyMessage: true

reserved-octet-zero:
  text: The sender sets the reserved octet of the header to zero.
  level: should
  m2ua: 3.1.2 p16.14 keyword
  m3ua: 3.1.3 p30.7 keyword
  sua: 3 p20.1 must
  everyMessage: true

reserved-octet-ignored:
  text: The receiver pays no attention to the reserved octet of the header.
  level: should
  m2ua: 3.1.2 p16.14 keyword
  m3ua: 3.1.3 p30.7 keyword
  sua: 3 p20.1 must

message-is-defined:
  text: Messages have a class and a type that the protocol defines.
  level: must
  m2ua: 3.1.3 p17.2
  m3ua: 3.1.2 p28.12
  sua: 3.1.2 p20.12
  everyMessage: true

message-length-correct:
  text: The Message Length counts the octets of the whole message, header included.
  level: must
  m2ua: 3.1.5 p18.10
  m3ua: 3.1.4 p30.9
  sua: 3.1.4 p22.8
  everyMessage: true

message-length-includes-padding:
  text: The Message Length counts the padding of every parameter, the last one too.
  level: must
  m2ua: 3.1.5 p18.10 keyword
  m3ua: 3.1.4 p30.9 keyword
  sua: 3.1.4 p22.8
  everyMessage: true

final-padding-optional:
  text: A message is accepted even if its length leaves out the padding of the last parameter.
  level: should
  m3ua: 3.1.4 p30.10 keyword

layout-is-the-rfcs:
  text: Parameters have the tags and the layout of the RFC, and not those of an earlier draft.
  level: must
  m3ua: 3.2 p31.5
  everyMessage: true

parameter-length-correct:
  text: A Parameter Length counts tag, length and value without the padding, and the value has the size that its parameter calls for.
  level: must
  m2ua: 3.1.6 p21.4
  m3ua: 3.2 p32.6
  sua: 3.1.5 p23.5
  everyMessage: true

padding-zero:
  text: A parameter is padded with zero octets to a multiple of four.
  level: must
  m2ua: 3.1.6 p21.7
  m3ua: 3.2 p33.1
  sua: 3.1.5 p23.8
  everyMessage: true

padding-ignored:
  text: The receiver pays no attention to what the padding holds.
  level: must
  m2ua: 3.1.6 p21.7 keyword
  m3ua: 3.2 p33.1 keyword
  sua: 3.1.5 p23.8 keyword

parameter-not-repeated:
  text: A parameter comes once in a message, unless the message's format shows it repeated.
  level: must
  m3ua: 3.2 p31.3
  sua:
    section: 3.1 p20.6
    text: An optional parameter comes at most once in a message.
  everyMessage: true

parameter-order:
  text: Mandatory parameters come before optional ones.
  level: must
  m2ua: 3.1.6 p19.4 keyword
  m3ua:
    section: 3.3.1 p34.4 keyword
    text: A Network Appearance in DATA is the first parameter.
  everyMessage: true

any-order-accepted:
  text: The receiver takes parameters in any order that the RFC does not rule out.
  level: should
  m3ua: 3.2 p31.2 keyword
  sua: 3.1.5 p24.1 keyword

mandatory-parameters-present:
  text: A message carries every parameter that its format marks as mandatory.
  level: must
  m2ua: 3.3 p23.2
  m3ua: 3 p28.2
  sua: 3 p19.11
  everyMessage: true

parameter-values-valid:
  text: Parameters hold only the values that the RFC defines for them.
  level: must
  m2ua: 3.3 p23.2
  m3ua: 3 p28.2
  sua: 3 p19.11
  everyMessage: true

reserved-bits-zero:
  text: Reserved, spare and filler bits in a parameter are zero.
  level: should
  sua: 3.10 p77.3
  everyMessage: true

spare-bits-ignored:
  text: The receiver pays no attention to the spare bits of a Protocol Class or an Address Indicator.
  level: must
  sua: 3.10.21 p90.8 keyword
