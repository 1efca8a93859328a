# Interface Identifiers.

integer-identifiers-supported:
  text: 'Integer Interface Identifiers are supported: alone, in lists, in repeated parameters and as ranges (3.3.2.7).'
  level: must
  roles: [sgp]
  section: 3.2 p22.4 keyword

text-identifiers-supported:
  text: Text Interface Identifiers, of up to 255 ASCII characters, may be supported.
  level: may
  section: 3.2 p22.4 keyword

subset-activates-whole-as:
  text: An ASP Active that names some of the Interface Identifiers of an AS, or none, makes the ASP active for all of them.
  level: must
  roles: [sgp]
  section: 3.3.2.7 p38.2

text-identifier-refused:
  text: A gateway that takes only integers answers a text Interface Identifier with an Error "Unsupported Interface Identifier Type".
  level: should
  roles: [sgp]
  section: 3.3.3.1 p46.7

integer-identifier-after-refusal:
  text: An ASP whose text Interface Identifier is refused for its type needs to send the message again with an integer.
  level: should
  roles: [asp]
  section: 3.3.3.1 p46.7
  unobservable: It takes an integer that has been coordinated for the same link, which may be up to the operator.

version-error-diagnostic:
  text: An Error "Invalid Version" may give the supported version as its Diagnostic Information.
  level: may
  section: 3.3.3.1 p46.1

reserved-bits-zero:
  text: The bits of a Link Key's identifiers that are not significant are zero.
  level: should
  roles: [asp]
  section: 3.3.4.1 p53.4
  everyMessage: true

info-string-optional:
  text: An INFO String of 0 to 255 octets of UTF-8 may be added for debugging.
  level: may
  roles: [sgp]
  section: 3.3.2.1 p32.11 keyword

links-answered-separately:
  text: A request that names several Interface Identifiers may be acknowledged in several messages (also 4.3.4.4).
  level: may
  roles: [sgp]
  section: 4.3.4.3 p68.2 keyword
