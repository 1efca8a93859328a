# The format is described in README.md.
format: 1
protocol: sua
source: RFC 3868
vectors:
  - id: aspup/least
    about: 'ASP Up with only what it must hold.'
    valid: true
    hex: |
      01000301 00000008
    message: ASPUP
    parameters: {}

  - id: aspup/full
    about: 'ASP Up with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000301 0000001c
      00110008 00000007
      00040009 6173702d 37000000
    message: ASPUP
    parameters:
      aspId: 7
      infoString: 'asp-7'

  - id: aspup/asp-identifier-size
    about: 'ASP Identifier has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000301 00000010
      00110006 00000000
    message: ASPUP
    defect: { kind: value-length, offset: 10, parameter: aspId, section: '3.9.17' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspup/info-string-overruns
    about: 'The length of INFO String runs past the end of what holds it.'
    valid: false
    hex: |
      01000301 00000014
      00040400 6173702d 37000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspup/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000301 00000014
      00040003 6173702d 37000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspup-ack/least
    about: 'ASP Up Ack with only what it must hold.'
    valid: true
    hex: |
      01000304 00000008
    message: ASPUP_ACK
    parameters: {}

  - id: aspup-ack/full
    about: 'ASP Up Ack with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000304 00000014
      0004000b 77656c63 6f6d6500
    message: ASPUP_ACK
    parameters:
      infoString: 'welcome'

  - id: aspup-ack/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000304 00000014
      00040003 77656c63 6f6d6500
    message: ASPUP_ACK
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspdn/least
    about: 'ASP Down with only what it must hold.'
    valid: true
    hex: |
      01000302 00000008
    message: ASPDN
    parameters: {}

  - id: aspdn/full
    about: 'ASP Down with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000302 00000010
      00040007 62796500
    message: ASPDN
    parameters:
      infoString: 'bye'

  - id: aspdn/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000302 00000010
      00040003 62796500
    message: ASPDN
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspdn-ack/least
    about: 'ASP Down Ack with only what it must hold.'
    valid: true
    hex: |
      01000305 00000008
    message: ASPDN_ACK
    parameters: {}

  - id: aspdn-ack/full
    about: 'ASP Down Ack with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000305 00000010
      00040008 646f776e
    message: ASPDN_ACK
    parameters:
      infoString: 'down'

  - id: aspdn-ack/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000305 00000010
      00040003 646f776e
    message: ASPDN_ACK
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: beat/least
    about: 'Heartbeat with only what it must hold.'
    valid: true
    hex: |
      01000303 00000008
    message: BEAT
    parameters: {}

  - id: beat/full
    about: 'Heartbeat with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000303 00000014
      0009000a 00000001 cafe0000
    message: BEAT
    parameters:
      heartbeatData: '00000001cafe'

  - id: beat/heartbeat-data-overruns
    about: 'The length of Heartbeat Data runs past the end of what holds it.'
    valid: false
    hex: |
      01000303 00000014
      00090400 00000001 cafe0000
    message: BEAT
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: beat/length-under-4
    about: 'Heartbeat Data has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000303 00000014
      00090003 00000001 cafe0000
    message: BEAT
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: beat-ack/least
    about: 'Heartbeat Ack with only what it must hold.'
    valid: true
    hex: |
      01000306 00000008
    message: BEAT_ACK
    parameters: {}

  - id: beat-ack/full
    about: 'Heartbeat Ack with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000306 00000014
      0009000a 00000001 cafe0000
    message: BEAT_ACK
    parameters:
      heartbeatData: '00000001cafe'

  - id: beat-ack/length-under-4
    about: 'Heartbeat Data has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000306 00000014
      00090003 00000001 cafe0000
    message: BEAT_ACK
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: header/short
    about: 'Five octets, fewer than the common header.'
    valid: false
    hex: |
      01000301 00
    defect: { kind: short-header, offset: 0, section: '3.1.4' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: aspup/version-2
    about: 'Version 2.'
    valid: false
    hex: |
      02000301 00000008
    message: ASPUP
    defect: { kind: version, offset: 0, section: '3.1.1' }
    answer: { action: error, codes: [0x01], level: must, section: '3.9.12' }

  - id: aspup/reserved-octet
    about: 'The second octet of the header is not 0.'
    valid: false
    hex: |
      01ff0301 00000008
    message: ASPUP
    parameters: {}
    canonical: false
    defect: { kind: reserved, offset: 1, section: '3' }
    answer: { action: accept, level: must, section: '3' }

  - id: header/class-99
    about: 'A reserved message class.'
    valid: false
    hex: |
      01006301 00000008
    defect: { kind: class, offset: 2, section: '3.1.2' }
    answer: { action: error, codes: [0x03], level: must, section: '3.9.12' }

  - id: header/class-5
    about: 'The message class of another adaptation layer.'
    valid: false
    hex: |
      01000501 00000008
    defect: { kind: class, offset: 2, section: '3.1.2' }
    answer: { action: error, codes: [0x03], level: must, section: '3.9.12' }

  - id: header/type-0
    about: 'Type 0 is reserved in the ASPSM class.'
    valid: false
    hex: |
      01000300 00000008
    defect: { kind: type, offset: 3, section: '3.1.3' }
    answer: { action: error, codes: [0x04], level: must, section: '3.9.12' }

  - id: header/type-7
    about: 'Type 7 is reserved in the ASPSM class.'
    valid: false
    hex: |
      01000307 00000008
    defect: { kind: type, offset: 3, section: '3.1.3' }
    answer: { action: error, codes: [0x04], level: must, section: '3.9.12' }

  - id: aspup/message-length-long
    about: 'The Message Length is 4 more than the message.'
    valid: false
    hex: |
      01000301 00000014
      00040008 61626364
    message: ASPUP
    defect: { kind: message-length, offset: 4, section: '3.1.4' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: aspup/message-length-short
    about: 'The Message Length is 4 less than the message.'
    valid: false
    hex: |
      01000301 0000000c
      00040008 61626364
    message: ASPUP
    defect: { kind: message-length, offset: 4, section: '3.1.4' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: aspup/padding-uncounted
    about: 'The last padding is sent, and the Message Length leaves it out.'
    valid: false
    hex: |
      01000301 00000011
      00040009 61626364 65000000
    message: ASPUP
    parameters:
      infoString: 'abcde'
    canonical: false
    defect: { kind: final-padding, offset: 4, section: '3.1.4' }
    answer: { action: open, why: 'The RFC does not say whether a receiver accepts this.' }

  - id: aspup/padding-absent
    about: 'The last padding is neither sent nor counted.'
    valid: false
    hex: |
      01000301 00000011
      00040009 61626364 65
    message: ASPUP
    parameters:
      infoString: 'abcde'
    canonical: false
    defect: { kind: final-padding, offset: 4, section: '3.1.4' }
    answer: { action: open, why: 'The RFC does not say whether a receiver accepts this.' }

  - id: aspup/padding-not-zero
    about: 'The padding is not zero.'
    valid: false
    hex: |
      01000301 00000014
      00040009 61626364 65ffffff
    message: ASPUP
    parameters:
      infoString: 'abcde'
    canonical: false
    defect: { kind: padding, offset: 17, parameter: infoString, section: '3.1.5' }
    answer: { action: accept, level: must, section: '3.1.5' }

  - id: aspup/padding-surplus
    about: 'Seven octets of padding.'
    valid: false
    hex: |
      01000301 00000018
      00040009 61626364 65000000
      00000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 20, section: '3.1.5' }
    answer: { action: open, why: 'A receiver may see padding, which it ignores, or a parameter of length 0.' }

  - id: aspup/unknown-tag
    about: 'A parameter with the reserved tag 0x7777.'
    valid: false
    hex: |
      01000301 00000010
      77770008 00000001
    message: ASPUP
    defect: { kind: unknown-parameter, offset: 8, section: '3.1.5' }
    answer:
      {
        action: open,
        why: 'Section 3 lets any message carry further parameters, and 3.9.12 offers code 0x13 for them.',
      }

  - id: aspup/info-twice
    about: 'Two INFO Strings.'
    valid: false
    hex: |
      01000301 00000018
      00040005 61000000
      00040005 62000000
    message: ASPUP
    defect: { kind: repeated-parameter, offset: 16, parameter: infoString, section: '3.1' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: aspup/info-empty
    about: 'An INFO String may be empty.'
    valid: true
    hex: |
      01000301 0000000c
      00040004
    message: ASPUP
    parameters:
      infoString: ''

  - id: aspup/info-255
    about: 'The longest INFO String.'
    valid: true
    hex: |
      01000301 0000010c
      00040103 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787800
    message: ASPUP
    parameters:
      infoString: 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx'

  - id: aspup/info-256
    about: 'An INFO String of 256 octets.'
    valid: false
    hex: |
      01000301 0000010c
      00040104 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878
    message: ASPUP
    parameters:
      infoString: 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx'
    defect: { kind: value-length, offset: 10, parameter: infoString, section: '3.9.4' }
    answer: { action: error, codes: [0x11, 0x12], level: should, section: '3.9.12' }

  - id: beat/padding-3
    about: 'Heartbeat Data of length 1, padded to a word.'
    valid: true
    hex: |
      01000303 00000010
      00090005 01000000
    message: BEAT
    parameters:
      heartbeatData: '01'

  - id: beat/padding-2
    about: 'Heartbeat Data of length 2, padded to a word.'
    valid: true
    hex: |
      01000303 00000010
      00090006 01020000
    message: BEAT
    parameters:
      heartbeatData: '0102'

  - id: beat/padding-1
    about: 'Heartbeat Data of length 3, padded to a word.'
    valid: true
    hex: |
      01000303 00000010
      00090007 01020300
    message: BEAT
    parameters:
      heartbeatData: '010203'

  - id: beat/padding-0
    about: 'Heartbeat Data of length 4, padded to a word.'
    valid: true
    hex: |
      01000303 00000010
      00090008 01020304
    message: BEAT
    parameters:
      heartbeatData: '01020304'

  - id: aspup/info-utf8
    about: 'An INFO String with characters of two and three octets.'
    valid: true
    hex: |
      01000301 00000018
      0004000f 5ac3bc72 69636820 e282ac00
    message: ASPUP
    parameters:
      infoString: 'Zürich €'

  - id: aspup/info-not-utf8
    about: 'An INFO String that is not UTF-8.'
    valid: false
    hex: |
      01000301 00000010
      00040006 c3280000
    message: ASPUP
    defect: { kind: value, offset: 12, parameter: infoString, section: '3.9.4' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: aspup/foreign-parameter
    about: 'Heartbeat Data, which ASP Up does not list.'
    valid: false
    hex: |
      01000301 00000010
      00090008 70696e67
    message: ASPUP
    defect: { kind: unexpected-parameter, offset: 8, parameter: heartbeatData, section: '3.5.1' }
    answer:
      {
        action: open,
        why: 'Section 3 lets any message carry further parameters, and 3.9.12 offers code 0x13 for them.',
      }

  - id: cldt/least
    about: 'Connectionless Data Transfer with only what it must hold.'
    valid: true
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 1, class: 1 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'

  - id: cldt/full
    about: 'Connectionless Data Transfer with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000701 00000084
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01010008 0000000f
      01130008 00000007
      01140008 00000003
      00130008 0000004d
      01170008 820a0b0c
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 1, class: 1 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      hopCount: 15
      importance: 7
      messagePriority: 3
      correlationId: 77
      segmentation: { first: 1, remaining: 2, reference: 658188 }
      data: '68656c6c6f'

  - id: cldt/routing-context-size
    about: 'Routing Context has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 0000005c
      00060006 00000000
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 10, parameter: routingContext, section: '3.9.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/protocol-class-size
    about: 'Protocol Class has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150006 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 18, parameter: protocolClass, section: '3.10.21' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/source-address-overruns
    about: 'The length of Source Address runs past the end of what holds it.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000081
      01020400 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: parameter-length, offset: 26, parameter: sourceAddress, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/point-code-size
    about: 'Point Code has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020006 00000000
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 34, parameter: pointCode, section: '3.10.2.4' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/subsystem-number-size
    about: 'Subsystem Number has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030006 00000000
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 42, parameter: ssn, section: '3.10.2.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/destination-address-overruns
    about: 'The length of Destination Address runs past the end of what holds it.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030400 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: parameter-length, offset: 50, parameter: destinationAddress, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/sequence-control-size
    about: 'Sequence Control has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160006 00000000
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 74, parameter: sequenceControl, section: '3.10.22' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/ss7-hop-counter-size
    about: 'SS7 Hop Counter has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01010006 00000000
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 82, parameter: hopCount, section: '3.10.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/importance-size
    about: 'Importance has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01130006 00000000
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 82, parameter: importance, section: '3.10.19' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/message-priority-size
    about: 'Message Priority has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01140006 00000000
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 82, parameter: messagePriority, section: '3.10.20' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/correlation-id-size
    about: 'Correlation ID has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      00130006 00000000
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 82, parameter: correlationId, section: '3.9.19' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/segmentation-size
    about: 'Segmentation has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01170006 820a0000
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 82, parameter: segmentation, section: '3.10.23' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/data-overruns
    about: 'The length of Data runs past the end of what holds it.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0400 68656c6c 6f000000
    message: CLDT
    defect: { kind: parameter-length, offset: 82, parameter: data, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/no-routing-context
    about: 'Connectionless Data Transfer without its mandatory Routing Context.'
    valid: false
    hex: |
      01000701 00000054
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      protocolClass: { returnOnError: 1, class: 1 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.2.1' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: cldt/no-protocol-class
    about: 'Connectionless Data Transfer without its mandatory Protocol Class.'
    valid: false
    hex: |
      01000701 00000054
      00060008 00000001
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 0, parameter: protocolClass, section: '3.2.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: cldt/no-source-address
    about: 'Connectionless Data Transfer without its mandatory Source Address.'
    valid: false
    hex: |
      01000701 00000044
      00060008 00000001
      01150008 00000081
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 1, class: 1 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 0, parameter: sourceAddress, section: '3.2.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: cldt/no-destination-address
    about: 'Connectionless Data Transfer without its mandatory Destination Address.'
    valid: false
    hex: |
      01000701 00000044
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 1, class: 1 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 0, parameter: destinationAddress, section: '3.2.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: cldt/no-sequence-control
    about: 'Connectionless Data Transfer without its mandatory Sequence Control.'
    valid: false
    hex: |
      01000701 00000054
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 1, class: 1 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 0, parameter: sequenceControl, section: '3.2.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: cldt/no-data
    about: 'Connectionless Data Transfer without its mandatory Data.'
    valid: false
    hex: |
      01000701 00000050
      00060008 00000001
      01150008 00000081
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 1, class: 1 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: data, section: '3.2.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: cldt/global-titles
    about: 'Routing on Global Titles of an odd and an even number of digits; the SSN may then be 0.'
    valid: true
    hex: |
      01000701 00000078
      00060008 00000001
      01150008 00000000
      01020020 00010005
        80010010 00000004 07000104 94214305
        80030008 00000000
      0103002c 00010007
        80010012 00000004 0c000104 44214365 87090000
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress:
        {
          routingIndicator: 1,
          addressIndicator: 5,
          globalTitle: { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '4912345' },
          ssn: 0,
        }
      destinationAddress:
        {
          routingIndicator: 1,
          addressIndicator: 7,
          globalTitle: { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '441234567890' },
          pointCode: 186,
          ssn: 6,
        }
      sequenceControl: 9
      data: '68656c6c6f'

  - id: cldt/global-title-size
    about: 'Global Title has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 00000070
      00060008 00000001
      01150008 00000000
      01020018 00010005
        80010006 00000000
        80030008 00000000
      0103002c 00010007
        80010012 00000004 0c000104 44214365 87090000
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 34, parameter: globalTitle, section: '3.10.2.3' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/ipv4
    about: 'Routing on SSN and IPv4 address.'
    valid: true
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00040001
        80030008 00000008
        80040008 c0000201
      01030018 00040001
        80030008 00000006
        80040008 c0000202
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 4, addressIndicator: 1, ssn: 8, ipv4: 'c0000201' }
      destinationAddress: { routingIndicator: 4, addressIndicator: 1, ssn: 6, ipv4: 'c0000202' }
      sequenceControl: 9
      data: '68656c6c6f'

  - id: cldt/ipv4-address-size
    about: 'IPv4 Address has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00040001
        80030008 00000008
        80040006 c0000000
      01030018 00040001
        80030008 00000006
        80040008 c0000202
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 42, parameter: ipv4, section: '3.10.2.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/ipv6
    about: 'Routing on SSN and IPv6 address.'
    valid: true
    hex: |
      01000701 00000074
      00060008 00000001
      01150008 00000000
      01020024 00040001
        80030008 00000008
        80060014 20010db8 00000000 00000000 00000001
      01030024 00040001
        80030008 00000006
        80060014 20010db8 00000000 00000000 00000002
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 4, addressIndicator: 1, ssn: 8, ipv6: '20010db8000000000000000000000001' }
      destinationAddress: { routingIndicator: 4, addressIndicator: 1, ssn: 6, ipv6: '20010db8000000000000000000000002' }
      sequenceControl: 9
      data: '68656c6c6f'

  - id: cldt/ipv6-address-size
    about: 'IPv6 Address has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000701 00000068
      00060008 00000001
      01150008 00000000
      01020018 00040001
        80030008 00000008
        80060006 20010000
      01030024 00040001
        80030008 00000006
        80060014 20010db8 00000000 00000000 00000002
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value-length, offset: 42, parameter: ipv6, section: '3.10.2.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/hostname
    about: 'Routing on a host name.'
    valid: true
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00030000
        80050010 686c722e 6578616d 706c6500
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 3, addressIndicator: 0, hostname: 'hlr.example' }
      sequenceControl: 9
      data: '68656c6c6f'

  - id: cldt/hostname-overruns
    about: 'The length of Hostname runs past the end of what holds it.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00030000
        80050400 686c722e 6578616d 706c6500
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: parameter-length, offset: 58, parameter: hostname, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldt/hostname-nulls
    about: 'A host name may end in several nulls.'
    valid: true
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00030000
        80050010 612e6578 616d706c 65000000
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 3, addressIndicator: 0, hostname: 'a.example' }
      sequenceControl: 9
      data: '68656c6c6f'
    canonical: false

  - id: cldt/filler-counted
    about: 'The length of a Global Title may count the filler of its last word.'
    valid: true
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00010004
        80010010 00000004 05000104 94210300
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress:
        {
          routingIndicator: 1,
          addressIndicator: 4,
          globalTitle: { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '49123' },
        }
      sequenceControl: 9
      data: '68656c6c6f'
    canonical: false

  - id: cldt/any-order
    about: 'Parameters may come in any order.'
    valid: true
    hex: |
      01000701 0000005c
      00060008 00000001
      010b0009 68656c6c 6f000000
      01160008 00000009
      01030018 00020003
        80030008 00000006
        80020008 000000ba
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01150008 00000000
    message: CLDT
    parameters:
      routingContext: [1]
      data: '68656c6c6f'
      sequenceControl: 9
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, ssn: 6, pointCode: 186 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      protocolClass: { returnOnError: 0, class: 0 }
    canonical: false

  - id: cldt/priority-unspecified
    about: 'Message Priority 0xff means that the user gave none.'
    valid: true
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01140008 000000ff
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      messagePriority: 255
      data: '68656c6c6f'

  - id: cldt/class-2
    about: 'A connection-oriented protocol class.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000002
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 2 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: value, offset: 23, parameter: protocolClass, section: '3.10.21' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/class-spare-bits
    about: 'Spare bits of the Protocol Class are set.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 0000007c
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    canonical: false
    defect: { kind: reserved-bits, offset: 23, parameter: protocolClass, section: '3.10.21' }
    answer: { action: accept, level: must, section: '3.10.21' }

  - id: cldt/address-spare-bits
    about: 'Spare bits of the Address Indicator are set.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00028003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    canonical: false
    defect: { kind: reserved-bits, offset: 54, parameter: destinationAddress, section: '3.10.3' }
    answer: { action: accept, level: must, section: '3.10.2.2' }

  - id: cldt/hop-0
    about: 'The hop counter runs from 15 to 1.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01010008 00000000
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      hopCount: 0
      data: '68656c6c6f'
    defect: { kind: value, offset: 87, parameter: hopCount, section: '3.10.1' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/hop-16
    about: 'The hop counter runs from 15 to 1.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01010008 00000010
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      hopCount: 16
      data: '68656c6c6f'
    defect: { kind: value, offset: 87, parameter: hopCount, section: '3.10.1' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/importance-8
    about: 'Importance runs from 0 to 7.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01130008 00000008
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      importance: 8
      data: '68656c6c6f'
    defect: { kind: value, offset: 87, parameter: importance, section: '3.10.19' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/priority-4
    about: 'Message Priority runs from 0 to 3.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01140008 00000004
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      messagePriority: 4
      data: '68656c6c6f'
    defect: { kind: value, offset: 87, parameter: messagePriority, section: '3.10.20' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/remaining-16
    about: 'At most 15 segments remain.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01170008 90000001
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      segmentation: { first: 1, remaining: 16, reference: 1 }
      data: '68656c6c6f'
    defect: { kind: value, offset: 84, parameter: segmentation, section: '3.10.23' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/routing-indicator-0
    about: 'Routing Indicator 0 is not defined.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00000003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 0, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: value, offset: 52, parameter: destinationAddress, section: '3.10.3' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/routing-indicator-5
    about: 'Routing Indicator 5 is not defined.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00050003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 5, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: value, offset: 52, parameter: destinationAddress, section: '3.10.3' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/no-title
    about: 'Routing on a Global Title that the address lacks.'
    valid: false
    hex: |
      01000701 00000054
      00060008 00000001
      01150008 00000000
      01020010 00010001
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 1, addressIndicator: 1, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 24, parameter: globalTitle, section: '3.10.2' }
    answer: { action: open, why: 'A faulty address may draw an Error (3.9.12) or be handled as a routing failure.' }

  - id: cldt/no-ssn
    about: 'Routing on an SSN that the address lacks.'
    valid: false
    hex: |
      01000701 00000054
      00060008 00000001
      01150008 00000000
      01020010 00020002
        80020008 000000b9
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 2, pointCode: 185 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 24, parameter: ssn, section: '3.10.2' }
    answer: { action: open, why: 'A faulty address may draw an Error (3.9.12) or be handled as a routing failure.' }

  - id: cldt/no-hostname
    about: 'Routing on a host name that the address lacks.'
    valid: false
    hex: |
      01000701 00000054
      00060008 00000001
      01150008 00000000
      01020010 00030001
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 3, addressIndicator: 1, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 24, parameter: hostname, section: '3.10.2' }
    answer: { action: open, why: 'A faulty address may draw an Error (3.9.12) or be handled as a routing failure.' }

  - id: cldt/ssn-0
    about: 'Routing on SSN 0.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000000
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 0 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: value, offset: 24, parameter: ssn, section: '3.10.2' }
    answer: { action: open, why: 'A faulty address may draw an Error (3.9.12) or be handled as a routing failure.' }

  - id: cldt/unlisted-combination
    about: 'A host name with a point code is not a listed combination.'
    valid: false
    hex: |
      01000701 00000064
      00060008 00000001
      01150008 00000000
      01020020 00030002
        80020008 000000b9
        8005000e 612e6578 616d706c 65000000
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: unexpected-parameter, offset: 24, parameter: pointCode, section: '3.10.2' }
    answer: { action: open, why: 'A faulty address may draw an Error (3.9.12) or be handled as a routing failure.' }

  - id: cldt/gti-0
    about: 'GTI 0 is invalid.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00010004
        8001000e 00000000 04000104 94210000
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress:
        {
          routingIndicator: 1,
          addressIndicator: 4,
          globalTitle: { gti: 0, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '4912' },
        }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: value, offset: 63, parameter: globalTitle, section: '3.10.2.3' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/digit-count
    about: 'Twelve digits are announced and four are present.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00010004
        8001000e 00000004 0c000104 94210000
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: value, offset: 64, parameter: globalTitle, section: '3.10.2.3' }
    answer: { action: error, codes: [0x11, 0x12], level: must, section: '3.9.12' }

  - id: cldt/filler-set
    about: 'The filler after an odd digit is not 0.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00010004
        8001000e 00000004 03000104 94f10000
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress:
        {
          routingIndicator: 1,
          addressIndicator: 4,
          globalTitle: { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '491' },
        }
      sequenceControl: 9
      data: '68656c6c6f'
    canonical: false
    defect: { kind: reserved-bits, offset: 69, parameter: globalTitle, section: '3.10.2.3' }
    answer: { action: open, why: 'The sender should code filler as 0; the RFC asks nothing of the receiver.' }

  - id: cldt/hostname-unterminated
    about: 'A host name without its null.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00030000
        8005000d 612e6578 616d706c 65000000
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 3, addressIndicator: 0, hostname: 'a.example' }
      sequenceControl: 9
      data: '68656c6c6f'
    canonical: false
    defect: { kind: value, offset: 60, parameter: hostname, section: '3.10.2.7' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/hostname-syntax
    about: 'A host name with a space.'
    valid: false
    hex: |
      01000701 00000054
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030010 00030000
        80050008 61206200
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 3, addressIndicator: 0, hostname: 'a b' }
      sequenceControl: 9
      data: '68656c6c6f'
    defect: { kind: value, offset: 60, parameter: hostname, section: '3.10.2.7' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: cldt/inner-padding-uncounted
    about: 'The length of an address leaves out the padding of its last part.'
    valid: false
    hex: |
      01000701 0000005c
      00060008 00000001
      01150008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030016 00010004
        8001000e 00000004 04000104 9421
      0000
      01160008 00000009
      010b0009 68656c6c 6f000000
    message: CLDT
    defect: { kind: padding, offset: 70, parameter: globalTitle, section: '3.1.5' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: cldr/least
    about: 'Connectionless Data Response with only what it must hold.'
    valid: true
    hex: |
      01000702 00000048
      00060008 00000001
      01060008 00000104
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
    message: CLDR
    parameters:
      routingContext: [1]
      sccpCause: { type: 1, value: 4 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }

  - id: cldr/full
    about: 'Connectionless Data Response with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000702 0000007c
      00060008 00000001
      01060008 00000104
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01010008 0000000f
      01130008 00000003
      01140008 00000000
      00130008 0000004d
      01170008 80000001
      010b0009 68656c6c 6f000000
    message: CLDR
    parameters:
      routingContext: [1]
      sccpCause: { type: 1, value: 4 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      hopCount: 15
      importance: 3
      messagePriority: 0
      correlationId: 77
      segmentation: { first: 1, remaining: 0, reference: 1 }
      data: '68656c6c6f'

  - id: cldr/sccp-cause-size
    about: 'SCCP Cause has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000702 00000048
      00060008 00000001
      01060006 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
    message: CLDR
    defect: { kind: value-length, offset: 18, parameter: sccpCause, section: '3.10.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: cldr/no-routing-context
    about: 'Connectionless Data Response without its mandatory Routing Context.'
    valid: false
    hex: |
      01000702 00000040
      01060008 00000104
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
    message: CLDR
    parameters:
      sccpCause: { type: 1, value: 4 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.2.2' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: cldr/no-sccp-cause
    about: 'Connectionless Data Response without its mandatory SCCP Cause.'
    valid: false
    hex: |
      01000702 00000040
      00060008 00000001
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
    message: CLDR
    parameters:
      routingContext: [1]
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
    defect: { kind: missing-parameter, offset: 0, parameter: sccpCause, section: '3.2.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: cldr/no-source-address
    about: 'Connectionless Data Response without its mandatory Source Address.'
    valid: false
    hex: |
      01000702 00000030
      00060008 00000001
      01060008 00000104
      01030018 00020003
        80020008 000000ba
        80030008 00000006
    message: CLDR
    parameters:
      routingContext: [1]
      sccpCause: { type: 1, value: 4 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
    defect: { kind: missing-parameter, offset: 0, parameter: sourceAddress, section: '3.2.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: cldr/no-destination-address
    about: 'Connectionless Data Response without its mandatory Destination Address.'
    valid: false
    hex: |
      01000702 00000030
      00060008 00000001
      01060008 00000104
      01020018 00020003
        80020008 000000b9
        80030008 00000008
    message: CLDR
    parameters:
      routingContext: [1]
      sccpCause: { type: 1, value: 4 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
    defect: { kind: missing-parameter, offset: 0, parameter: destinationAddress, section: '3.2.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: cldr/release-cause
    about: 'A Release Cause where a Return Cause belongs.'
    valid: false
    hex: |
      01000702 00000048
      00060008 00000001
      01060008 00000300
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
    message: CLDR
    parameters:
      routingContext: [1]
      sccpCause: { type: 3, value: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
    defect: { kind: value, offset: 16, parameter: sccpCause, section: '3.10.6' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: codt/least
    about: 'Connection Oriented Data Transfer with only what it must hold.'
    valid: true
    hex: |
      01000808 00000024
      00060008 00000001
      01050008 00040506
      010b0009 68656c6c 6f000000
    message: CODT
    parameters:
      routingContext: [1]
      destinationReference: 263430
      data: '68656c6c6f'

  - id: codt/full
    about: 'Connection Oriented Data Transfer with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000808 0000003c
      00060008 00000001
      01070008 00000bfe
      01050008 00040506
      01140008 00000001
      00130008 0000004d
      010b0009 68656c6c 6f000000
    message: CODT
    parameters:
      routingContext: [1]
      sequenceNumber: { received: 5, more: 1, sent: 127 }
      destinationReference: 263430
      messagePriority: 1
      correlationId: 77
      data: '68656c6c6f'

  - id: codt/sequence-number-size
    about: 'Sequence Number has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000808 0000002c
      00060008 00000001
      01070006 00000000
      01050008 00040506
      010b0009 68656c6c 6f000000
    message: CODT
    defect: { kind: value-length, offset: 18, parameter: sequenceNumber, section: '3.10.7' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: codt/destination-reference-number-size
    about: 'Destination Reference Number has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000808 00000024
      00060008 00000001
      01050006 00040000
      010b0009 68656c6c 6f000000
    message: CODT
    defect: { kind: value-length, offset: 18, parameter: destinationReference, section: '3.10.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: codt/no-routing-context
    about: 'Connection Oriented Data Transfer without its mandatory Routing Context.'
    valid: false
    hex: |
      01000808 0000001c
      01050008 00040506
      010b0009 68656c6c 6f000000
    message: CODT
    parameters:
      destinationReference: 263430
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.1' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: codt/no-destination-reference-number
    about: 'Connection Oriented Data Transfer without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      01000808 0000001c
      00060008 00000001
      010b0009 68656c6c 6f000000
    message: CODT
    parameters:
      routingContext: [1]
      data: '68656c6c6f'
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: codt/no-data
    about: 'Connection Oriented Data Transfer without its mandatory Data.'
    valid: false
    hex: |
      01000808 00000018
      00060008 00000001
      01050008 00040506
    message: CODT
    parameters:
      routingContext: [1]
      destinationReference: 263430
    defect: { kind: missing-parameter, offset: 0, parameter: data, section: '3.3.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coda/least
    about: 'Connection Oriented Data Acknowledge with only what it must hold.'
    valid: true
    hex: |
      01000809 00000018
      00060008 00000001
      01050008 00040506
    message: CODA
    parameters:
      routingContext: [1]
      destinationReference: 263430

  - id: coda/full
    about: 'Connection Oriented Data Acknowledge with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000809 00000028
      00060008 00000001
      01050008 00040506
      01080008 000000c8
      010a0008 00000008
    message: CODA
    parameters:
      routingContext: [1]
      destinationReference: 263430
      receiveSequenceNumber: 100
      credit: 8

  - id: coda/receive-sequence-number-size
    about: 'Receive Sequence Number has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000809 00000028
      00060008 00000001
      01050008 00040506
      01080006 00000000
      010a0008 00000008
    message: CODA
    defect: { kind: value-length, offset: 26, parameter: receiveSequenceNumber, section: '3.10.8' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: coda/credit-size
    about: 'Credit has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000809 00000028
      00060008 00000001
      01050008 00040506
      01080008 000000c8
      010a0006 00000000
    message: CODA
    defect: { kind: value-length, offset: 34, parameter: credit, section: '3.10.10' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: coda/no-routing-context
    about: 'Connection Oriented Data Acknowledge without its mandatory Routing Context.'
    valid: false
    hex: |
      01000809 00000010
      01050008 00040506
    message: CODA
    parameters:
      destinationReference: 263430
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.2' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: coda/no-destination-reference-number
    about: 'Connection Oriented Data Acknowledge without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      01000809 00000010
      00060008 00000001
    message: CODA
    parameters:
      routingContext: [1]
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coda/no-credit
    about: 'A data acknowledgement without its Credit.'
    valid: false
    hex: |
      01000809 00000020
      00060008 00000001
      01050008 00040506
      01080008 00000002
    message: CODA
    parameters:
      routingContext: [1]
      destinationReference: 263430
      receiveSequenceNumber: 1
    defect: { kind: missing-parameter, offset: 0, parameter: credit, section: '3.3.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: core/least
    about: 'Connection Request with only what it must hold.'
    valid: true
    hex: |
      01000801 00000040
      00060008 00000001
      01150008 00000002
      01040008 00010203
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
    message: CORE
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 2 }
      sourceReference: 66051
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9

  - id: core/full
    about: 'Connection Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000801 0000008c
      00060008 00000001
      01150008 00000003
      01040008 00010203
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01070008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01010008 0000000f
      01130008 00000002
      01140008 00000001
      010a0008 00000008
      010b0009 68656c6c 6f000000
    message: CORE
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      sourceReference: 66051
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      sequenceNumber: { received: 0, more: 0, sent: 0 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      hopCount: 15
      importance: 2
      messagePriority: 1
      credit: 8
      data: '68656c6c6f'

  - id: core/source-reference-number-size
    about: 'Source Reference Number has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000801 0000008c
      00060008 00000001
      01150008 00000003
      01040006 00010000
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01070008 00000000
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01010008 0000000f
      01130008 00000002
      01140008 00000001
      010a0008 00000008
      010b0009 68656c6c 6f000000
    message: CORE
    defect: { kind: value-length, offset: 26, parameter: sourceReference, section: '3.10.4' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: core/no-routing-context
    about: 'Connection Request without its mandatory Routing Context.'
    valid: false
    hex: |
      01000801 00000038
      01150008 00000002
      01040008 00010203
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
    message: CORE
    parameters:
      protocolClass: { returnOnError: 0, class: 2 }
      sourceReference: 66051
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.3' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: core/no-protocol-class
    about: 'Connection Request without its mandatory Protocol Class.'
    valid: false
    hex: |
      01000801 00000038
      00060008 00000001
      01040008 00010203
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
    message: CORE
    parameters:
      routingContext: [1]
      sourceReference: 66051
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: protocolClass, section: '3.3.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: core/no-source-reference-number
    about: 'Connection Request without its mandatory Source Reference Number.'
    valid: false
    hex: |
      01000801 00000038
      00060008 00000001
      01150008 00000002
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
    message: CORE
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 2 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: sourceReference, section: '3.3.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: core/no-destination-address
    about: 'Connection Request without its mandatory Destination Address.'
    valid: false
    hex: |
      01000801 00000028
      00060008 00000001
      01150008 00000002
      01040008 00010203
      01160008 00000009
    message: CORE
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 2 }
      sourceReference: 66051
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: destinationAddress, section: '3.3.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: core/no-sequence-control
    about: 'Connection Request without its mandatory Sequence Control.'
    valid: false
    hex: |
      01000801 00000038
      00060008 00000001
      01150008 00000002
      01040008 00010203
      01030018 00020003
        80020008 000000ba
        80030008 00000006
    message: CORE
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 2 }
      sourceReference: 66051
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
    defect: { kind: missing-parameter, offset: 0, parameter: sequenceControl, section: '3.3.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: core/class-3-no-credit
    about: 'Protocol class 3 without a Credit.'
    valid: false
    hex: |
      01000801 00000048
      00060008 00000001
      01150008 00000003
      01040008 00010203
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      01070008 00000000
    message: CORE
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      sourceReference: 66051
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      sequenceNumber: { received: 0, more: 0, sent: 0 }
    defect: { kind: missing-parameter, offset: 0, parameter: credit, section: '3.3.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: core/class-3-no-sequence-number
    about: 'Protocol class 3 without a Sequence Number.'
    valid: false
    hex: |
      01000801 00000048
      00060008 00000001
      01150008 00000003
      01040008 00010203
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
      010a0008 00000008
    message: CORE
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      sourceReference: 66051
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
      credit: 8
    defect: { kind: missing-parameter, offset: 0, parameter: sequenceNumber, section: '3.3.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: core/class-1
    about: 'A connectionless protocol class.'
    valid: false
    hex: |
      01000801 00000040
      00060008 00000001
      01150008 00000001
      01040008 00010203
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01160008 00000009
    message: CORE
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 1 }
      sourceReference: 66051
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      sequenceControl: 9
    defect: { kind: value, offset: 23, parameter: protocolClass, section: '3.10.21' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: coak/least
    about: 'Connection Acknowledge with only what it must hold.'
    valid: true
    hex: |
      01000802 00000030
      00060008 00000001
      01150008 00000002
      01050008 00040506
      01040008 00010203
      01160008 00000009
    message: COAK
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 2 }
      destinationReference: 263430
      sourceReference: 66051
      sequenceControl: 9

  - id: coak/full
    about: 'Connection Acknowledge with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000802 00000084
      00060008 00000001
      01150008 00000003
      01050008 00040506
      01040008 00010203
      01160008 00000009
      010a0008 00000008
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01130008 00000002
      01140008 00000001
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      010b0009 68656c6c 6f000000
    message: COAK
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      destinationReference: 263430
      sourceReference: 66051
      sequenceControl: 9
      credit: 8
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      importance: 2
      messagePriority: 1
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      data: '68656c6c6f'

  - id: coak/no-routing-context
    about: 'Connection Acknowledge without its mandatory Routing Context.'
    valid: false
    hex: |
      01000802 00000028
      01150008 00000002
      01050008 00040506
      01040008 00010203
      01160008 00000009
    message: COAK
    parameters:
      protocolClass: { returnOnError: 0, class: 2 }
      destinationReference: 263430
      sourceReference: 66051
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.4' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: coak/no-protocol-class
    about: 'Connection Acknowledge without its mandatory Protocol Class.'
    valid: false
    hex: |
      01000802 00000028
      00060008 00000001
      01050008 00040506
      01040008 00010203
      01160008 00000009
    message: COAK
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sourceReference: 66051
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: protocolClass, section: '3.3.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coak/no-destination-reference-number
    about: 'Connection Acknowledge without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      01000802 00000028
      00060008 00000001
      01150008 00000002
      01040008 00010203
      01160008 00000009
    message: COAK
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 2 }
      sourceReference: 66051
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coak/no-source-reference-number
    about: 'Connection Acknowledge without its mandatory Source Reference Number.'
    valid: false
    hex: |
      01000802 00000028
      00060008 00000001
      01150008 00000002
      01050008 00040506
      01160008 00000009
    message: COAK
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 2 }
      destinationReference: 263430
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: sourceReference, section: '3.3.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coak/no-sequence-control
    about: 'Connection Acknowledge without its mandatory Sequence Control.'
    valid: false
    hex: |
      01000802 00000028
      00060008 00000001
      01150008 00000002
      01050008 00040506
      01040008 00010203
    message: COAK
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 2 }
      destinationReference: 263430
      sourceReference: 66051
    defect: { kind: missing-parameter, offset: 0, parameter: sequenceControl, section: '3.3.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coak/class-3-no-credit
    about: 'Protocol class 3 without a Credit.'
    valid: false
    hex: |
      01000802 00000030
      00060008 00000001
      01150008 00000003
      01050008 00040506
      01040008 00010203
      01160008 00000009
    message: COAK
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      destinationReference: 263430
      sourceReference: 66051
      sequenceControl: 9
    defect: { kind: missing-parameter, offset: 0, parameter: credit, section: '3.3.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coref/least
    about: 'Connection Refused with only what it must hold.'
    valid: true
    hex: |
      01000803 00000020
      00060008 00000001
      01050008 00040506
      01060008 00000201
    message: COREF
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sccpCause: { type: 2, value: 1 }

  - id: coref/full
    about: 'Connection Refused with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000803 00000064
      00060008 00000001
      01050008 00040506
      01060008 00000201
      01020018 00020003
        80020008 000000b9
        80030008 00000008
      01030018 00020003
        80020008 000000ba
        80030008 00000006
      01130008 00000002
      010b0009 68656c6c 6f000000
    message: COREF
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sccpCause: { type: 2, value: 1 }
      sourceAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }
      destinationAddress: { routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }
      importance: 2
      data: '68656c6c6f'

  - id: coref/no-routing-context
    about: 'Connection Refused without its mandatory Routing Context.'
    valid: false
    hex: |
      01000803 00000018
      01050008 00040506
      01060008 00000201
    message: COREF
    parameters:
      destinationReference: 263430
      sccpCause: { type: 2, value: 1 }
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.5' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: coref/no-destination-reference-number
    about: 'Connection Refused without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      01000803 00000018
      00060008 00000001
      01060008 00000201
    message: COREF
    parameters:
      routingContext: [1]
      sccpCause: { type: 2, value: 1 }
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.5' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coref/no-sccp-cause
    about: 'Connection Refused without its mandatory SCCP Cause.'
    valid: false
    hex: |
      01000803 00000018
      00060008 00000001
      01050008 00040506
    message: COREF
    parameters:
      routingContext: [1]
      destinationReference: 263430
    defect: { kind: missing-parameter, offset: 0, parameter: sccpCause, section: '3.3.5' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: relre/least
    about: 'Release Request with only what it must hold.'
    valid: true
    hex: |
      01000804 00000028
      00060008 00000001
      01050008 00040506
      01040008 00010203
      01060008 00000303
    message: RELRE
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sourceReference: 66051
      sccpCause: { type: 3, value: 3 }

  - id: relre/full
    about: 'Release Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000804 0000003c
      00060008 00000001
      01050008 00040506
      01040008 00010203
      01060008 00000303
      01130008 00000006
      010b0009 68656c6c 6f000000
    message: RELRE
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sourceReference: 66051
      sccpCause: { type: 3, value: 3 }
      importance: 6
      data: '68656c6c6f'

  - id: relre/no-routing-context
    about: 'Release Request without its mandatory Routing Context.'
    valid: false
    hex: |
      01000804 00000020
      01050008 00040506
      01040008 00010203
      01060008 00000303
    message: RELRE
    parameters:
      destinationReference: 263430
      sourceReference: 66051
      sccpCause: { type: 3, value: 3 }
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.6' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: relre/no-destination-reference-number
    about: 'Release Request without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      01000804 00000020
      00060008 00000001
      01040008 00010203
      01060008 00000303
    message: RELRE
    parameters:
      routingContext: [1]
      sourceReference: 66051
      sccpCause: { type: 3, value: 3 }
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.6' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: relre/no-source-reference-number
    about: 'Release Request without its mandatory Source Reference Number.'
    valid: false
    hex: |
      01000804 00000020
      00060008 00000001
      01050008 00040506
      01060008 00000303
    message: RELRE
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sccpCause: { type: 3, value: 3 }
    defect: { kind: missing-parameter, offset: 0, parameter: sourceReference, section: '3.3.6' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: relre/no-sccp-cause
    about: 'Release Request without its mandatory SCCP Cause.'
    valid: false
    hex: |
      01000804 00000020
      00060008 00000001
      01050008 00040506
      01040008 00010203
    message: RELRE
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sourceReference: 66051
    defect: { kind: missing-parameter, offset: 0, parameter: sccpCause, section: '3.3.6' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: relco/least
    about: 'Release Complete with only what it must hold.'
    valid: true
    hex: |
      01000805 00000020
      00060008 00000001
      01050008 00040506
      01040008 00010203
    message: RELCO
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sourceReference: 66051

  - id: relco/full
    about: 'Release Complete with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000805 00000028
      00060008 00000001
      01050008 00040506
      01040008 00010203
      01130008 00000004
    message: RELCO
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sourceReference: 66051
      importance: 4

  - id: relco/no-routing-context
    about: 'Release Complete without its mandatory Routing Context.'
    valid: false
    hex: |
      01000805 00000018
      01050008 00040506
      01040008 00010203
    message: RELCO
    parameters:
      destinationReference: 263430
      sourceReference: 66051
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.7' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: relco/no-destination-reference-number
    about: 'Release Complete without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      01000805 00000018
      00060008 00000001
      01040008 00010203
    message: RELCO
    parameters:
      routingContext: [1]
      sourceReference: 66051
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.7' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: relco/no-source-reference-number
    about: 'Release Complete without its mandatory Source Reference Number.'
    valid: false
    hex: |
      01000805 00000018
      00060008 00000001
      01050008 00040506
    message: RELCO
    parameters:
      routingContext: [1]
      destinationReference: 263430
    defect: { kind: missing-parameter, offset: 0, parameter: sourceReference, section: '3.3.7' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: resre/full
    about: 'Reset Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000807 00000028
      00060008 00000001
      01050008 00040506
      01040008 00010203
      01060008 00000401
    message: RESRE
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sourceReference: 66051
      sccpCause: { type: 4, value: 1 }

  - id: resre/no-routing-context
    about: 'Reset Request without its mandatory Routing Context.'
    valid: false
    hex: |
      01000807 00000020
      01050008 00040506
      01040008 00010203
      01060008 00000401
    message: RESRE
    parameters:
      destinationReference: 263430
      sourceReference: 66051
      sccpCause: { type: 4, value: 1 }
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.8' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: resre/no-destination-reference-number
    about: 'Reset Request without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      01000807 00000020
      00060008 00000001
      01040008 00010203
      01060008 00000401
    message: RESRE
    parameters:
      routingContext: [1]
      sourceReference: 66051
      sccpCause: { type: 4, value: 1 }
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.8' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: resre/no-source-reference-number
    about: 'Reset Request without its mandatory Source Reference Number.'
    valid: false
    hex: |
      01000807 00000020
      00060008 00000001
      01050008 00040506
      01060008 00000401
    message: RESRE
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sccpCause: { type: 4, value: 1 }
    defect: { kind: missing-parameter, offset: 0, parameter: sourceReference, section: '3.3.8' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: resre/no-sccp-cause
    about: 'Reset Request without its mandatory SCCP Cause.'
    valid: false
    hex: |
      01000807 00000020
      00060008 00000001
      01050008 00040506
      01040008 00010203
    message: RESRE
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sourceReference: 66051
    defect: { kind: missing-parameter, offset: 0, parameter: sccpCause, section: '3.3.8' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: resco/full
    about: 'Reset Confirm with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000806 00000020
      00060008 00000001
      01050008 00040506
      01040008 00010203
    message: RESCO
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sourceReference: 66051

  - id: resco/no-routing-context
    about: 'Reset Confirm without its mandatory Routing Context.'
    valid: false
    hex: |
      01000806 00000018
      01050008 00040506
      01040008 00010203
    message: RESCO
    parameters:
      destinationReference: 263430
      sourceReference: 66051
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.9' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: resco/no-destination-reference-number
    about: 'Reset Confirm without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      01000806 00000018
      00060008 00000001
      01040008 00010203
    message: RESCO
    parameters:
      routingContext: [1]
      sourceReference: 66051
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.9' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: resco/no-source-reference-number
    about: 'Reset Confirm without its mandatory Source Reference Number.'
    valid: false
    hex: |
      01000806 00000018
      00060008 00000001
      01050008 00040506
    message: RESCO
    parameters:
      routingContext: [1]
      destinationReference: 263430
    defect: { kind: missing-parameter, offset: 0, parameter: sourceReference, section: '3.3.9' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coerr/full
    about: 'Connection Oriented Error with its parameters in the order of the diagram.'
    valid: true
    hex: |
      0100080a 00000020
      00060008 00000001
      01050008 00040506
      01060008 00000500
    message: COERR
    parameters:
      routingContext: [1]
      destinationReference: 263430
      sccpCause: { type: 5, value: 0 }

  - id: coerr/no-routing-context
    about: 'Connection Oriented Error without its mandatory Routing Context.'
    valid: false
    hex: |
      0100080a 00000018
      01050008 00040506
      01060008 00000500
    message: COERR
    parameters:
      destinationReference: 263430
      sccpCause: { type: 5, value: 0 }
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.10' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: coerr/no-destination-reference-number
    about: 'Connection Oriented Error without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      0100080a 00000018
      00060008 00000001
      01060008 00000500
    message: COERR
    parameters:
      routingContext: [1]
      sccpCause: { type: 5, value: 0 }
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.10' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coerr/no-sccp-cause
    about: 'Connection Oriented Error without its mandatory SCCP Cause.'
    valid: false
    hex: |
      0100080a 00000018
      00060008 00000001
      01050008 00040506
    message: COERR
    parameters:
      routingContext: [1]
      destinationReference: 263430
    defect: { kind: missing-parameter, offset: 0, parameter: sccpCause, section: '3.3.10' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coit/full
    about: 'Inactivity Test with its parameters in the order of the diagram.'
    valid: true
    hex: |
      0100080b 00000038
      00060008 00000001
      01150008 00000003
      01040008 00010203
      01050008 00040506
      01070008 00000608
      010a0008 00000008
    message: COIT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      sourceReference: 66051
      destinationReference: 263430
      sequenceNumber: { received: 3, more: 0, sent: 4 }
      credit: 8

  - id: coit/no-routing-context
    about: 'Inactivity Test without its mandatory Routing Context.'
    valid: false
    hex: |
      0100080b 00000030
      01150008 00000003
      01040008 00010203
      01050008 00040506
      01070008 00000608
      010a0008 00000008
    message: COIT
    parameters:
      protocolClass: { returnOnError: 0, class: 3 }
      sourceReference: 66051
      destinationReference: 263430
      sequenceNumber: { received: 3, more: 0, sent: 4 }
      credit: 8
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.3.11' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: coit/no-protocol-class
    about: 'Inactivity Test without its mandatory Protocol Class.'
    valid: false
    hex: |
      0100080b 00000030
      00060008 00000001
      01040008 00010203
      01050008 00040506
      01070008 00000608
      010a0008 00000008
    message: COIT
    parameters:
      routingContext: [1]
      sourceReference: 66051
      destinationReference: 263430
      sequenceNumber: { received: 3, more: 0, sent: 4 }
      credit: 8
    defect: { kind: missing-parameter, offset: 0, parameter: protocolClass, section: '3.3.11' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coit/no-source-reference-number
    about: 'Inactivity Test without its mandatory Source Reference Number.'
    valid: false
    hex: |
      0100080b 00000030
      00060008 00000001
      01150008 00000003
      01050008 00040506
      01070008 00000608
      010a0008 00000008
    message: COIT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      destinationReference: 263430
      sequenceNumber: { received: 3, more: 0, sent: 4 }
      credit: 8
    defect: { kind: missing-parameter, offset: 0, parameter: sourceReference, section: '3.3.11' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coit/no-destination-reference-number
    about: 'Inactivity Test without its mandatory Destination Reference Number.'
    valid: false
    hex: |
      0100080b 00000030
      00060008 00000001
      01150008 00000003
      01040008 00010203
      01070008 00000608
      010a0008 00000008
    message: COIT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      sourceReference: 66051
      sequenceNumber: { received: 3, more: 0, sent: 4 }
      credit: 8
    defect: { kind: missing-parameter, offset: 0, parameter: destinationReference, section: '3.3.11' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coit/no-sequence-number
    about: 'Inactivity Test without its mandatory Sequence Number.'
    valid: false
    hex: |
      0100080b 00000030
      00060008 00000001
      01150008 00000003
      01040008 00010203
      01050008 00040506
      010a0008 00000008
    message: COIT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      sourceReference: 66051
      destinationReference: 263430
      credit: 8
    defect: { kind: missing-parameter, offset: 0, parameter: sequenceNumber, section: '3.3.11' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: coit/no-credit
    about: 'Inactivity Test without its mandatory Credit.'
    valid: false
    hex: |
      0100080b 00000030
      00060008 00000001
      01150008 00000003
      01040008 00010203
      01050008 00040506
      01070008 00000608
    message: COIT
    parameters:
      routingContext: [1]
      protocolClass: { returnOnError: 0, class: 3 }
      sourceReference: 66051
      destinationReference: 263430
      sequenceNumber: { received: 3, more: 0, sent: 4 }
    defect: { kind: missing-parameter, offset: 0, parameter: credit, section: '3.3.11' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: duna/least
    about: 'Destination Unavailable with only what it must hold.'
    valid: true
    hex: |
      01000201 00000010
      00120008 00000809
    message: DUNA
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: duna/full
    about: 'Destination Unavailable with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000201 00000038
      0006000c 00000001 00000002
      00120008 00000809
      80030008 00000006
      01120008 00000001
      00040009 726f7574 65000000
    message: DUNA
    parameters:
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      ssn: 6
      smi: 1
      infoString: 'route'

  - id: duna/affected-point-code-size
    about: 'Affected Point Code has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000201 00000010
      00120006 00000000
    message: DUNA
    defect: { kind: value-length, offset: 10, parameter: affectedPointCode, section: '3.9.18' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: duna/smi-size
    about: 'SMI has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000201 00000018
      00120008 00000809
      01120006 00000000
    message: DUNA
    defect: { kind: value-length, offset: 18, parameter: smi, section: '3.10.18' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: duna/no-affected-point-code
    about: 'Destination Unavailable without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000201 00000008
    message: DUNA
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: duna/ssn-two-point-codes
    about: 'With an SSN only one point code is allowed.'
    valid: false
    hex: |
      01000201 0000001c
      0012000c 00000001 00000002
      80030008 00000006
    message: DUNA
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 1 }, { mask: 0, pointCode: 2 }]
      ssn: 6
    defect: { kind: value, offset: 8, parameter: affectedPointCode, section: '3.4.1' }
    answer: { action: error, codes: [0x11, 0x12], level: must, section: '3.9.12' }

  - id: dava/least
    about: 'Destination Available with only what it must hold.'
    valid: true
    hex: |
      01000202 00000010
      00120008 00000809
    message: DAVA
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: dava/full
    about: 'Destination Available with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000202 00000038
      0006000c 00000001 00000002
      00120008 00000809
      80030008 00000006
      01120008 00000001
      00040009 726f7574 65000000
    message: DAVA
    parameters:
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      ssn: 6
      smi: 1
      infoString: 'route'

  - id: dava/no-affected-point-code
    about: 'Destination Available without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000202 00000008
    message: DAVA
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: dava/ssn-two-point-codes
    about: 'With an SSN only one point code is allowed.'
    valid: false
    hex: |
      01000202 0000001c
      0012000c 00000001 00000002
      80030008 00000006
    message: DAVA
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 1 }, { mask: 0, pointCode: 2 }]
      ssn: 6
    defect: { kind: value, offset: 8, parameter: affectedPointCode, section: '3.4.2' }
    answer: { action: error, codes: [0x11, 0x12], level: must, section: '3.9.12' }

  - id: drst/least
    about: 'Destination Restricted with only what it must hold.'
    valid: true
    hex: |
      01000206 00000010
      00120008 00000809
    message: DRST
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: drst/full
    about: 'Destination Restricted with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000206 00000038
      0006000c 00000001 00000002
      00120008 00000809
      80030008 00000006
      01120008 00000001
      00040009 726f7574 65000000
    message: DRST
    parameters:
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      ssn: 6
      smi: 1
      infoString: 'route'

  - id: drst/no-affected-point-code
    about: 'Destination Restricted without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000206 00000008
    message: DRST
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.6' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: drst/ssn-two-point-codes
    about: 'With an SSN only one point code is allowed.'
    valid: false
    hex: |
      01000206 0000001c
      0012000c 00000001 00000002
      80030008 00000006
    message: DRST
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 1 }, { mask: 0, pointCode: 2 }]
      ssn: 6
    defect: { kind: value, offset: 8, parameter: affectedPointCode, section: '3.4.6' }
    answer: { action: error, codes: [0x11, 0x12], level: must, section: '3.9.12' }

  - id: duna/masks
    about: 'An ITU region and an ANSI cluster.'
    valid: true
    hex: |
      01000201 00000014
      0012000c 03000808 08f50100
    message: DUNA
    parameters:
      affectedPointCode: [{ mask: 3, pointCode: 2056 }, { mask: 8, pointCode: 16056576 }]

  - id: dava/smi-unspecified
    about: 'SMI 0xff is Unspecified.'
    valid: true
    hex: |
      01000202 00000020
      00120008 00000809
      80030008 00000006
      01120008 000000ff
    message: DAVA
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      ssn: 6
      smi: 255

  - id: dava/smi-5
    about: 'SMI 5 is not defined.'
    valid: false
    hex: |
      01000202 00000020
      00120008 00000809
      80030008 00000006
      01120008 00000005
    message: DAVA
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      ssn: 6
      smi: 5
    defect: { kind: value, offset: 31, parameter: smi, section: '3.10.18' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: daud/least
    about: 'Destination State Audit with only what it must hold.'
    valid: true
    hex: |
      01000203 00000010
      00120008 00000809
    message: DAUD
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: daud/full
    about: 'Destination State Audit with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000203 00000038
      0006000c 00000001 00000002
      00120008 00000809
      80030008 00000006
      010c0008 00000003
      00040009 61756469 74000000
    message: DAUD
    parameters:
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      ssn: 6
      userCause: { cause: 0, user: 3 }
      infoString: 'audit'

  - id: daud/user-cause-size
    about: 'User/Cause has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000203 00000018
      00120008 00000809
      010c0006 00000000
    message: DAUD
    defect: { kind: value-length, offset: 18, parameter: userCause, section: '3.10.12' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: daud/no-affected-point-code
    about: 'Destination State Audit without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000203 00000008
    message: DAUD
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: scon/least
    about: 'Signalling Congestion with only what it must hold.'
    valid: true
    hex: |
      01000204 00000018
      00120008 00000809
      01180008 00000003
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      congestionLevel: 3

  - id: scon/full
    about: 'Signalling Congestion with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000204 0000003c
      0006000c 00000001 00000002
      00120008 00000809
      80030008 00000006
      01180008 00000003
      01120008 00000002
      00040008 62757379
    message: SCON
    parameters:
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      ssn: 6
      congestionLevel: 3
      smi: 2
      infoString: 'busy'

  - id: scon/congestion-level-size
    about: 'Congestion Level has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000204 00000018
      00120008 00000809
      01180006 00000000
    message: SCON
    defect: { kind: value-length, offset: 18, parameter: congestionLevel, section: '3.10.24' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: scon/no-affected-point-code
    about: 'Signalling Congestion without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000204 00000010
      01180008 00000003
    message: SCON
    parameters:
      congestionLevel: 3
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: scon/no-congestion-level
    about: 'Signalling Congestion without its mandatory Congestion Level.'
    valid: false
    hex: |
      01000204 00000010
      00120008 00000809
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
    defect: { kind: missing-parameter, offset: 0, parameter: congestionLevel, section: '3.4.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: scon/subsystem-level-7
    about: 'A subsystem has levels up to 7.'
    valid: true
    hex: |
      01000204 00000020
      00120008 00000809
      80030008 00000006
      01180008 00000007
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      ssn: 6
      congestionLevel: 7

  - id: scon/subsystem-level-8
    about: 'A subsystem has no level 8.'
    valid: false
    hex: |
      01000204 00000020
      00120008 00000809
      80030008 00000006
      01180008 00000008
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      ssn: 6
      congestionLevel: 8
    defect: { kind: value, offset: 28, parameter: congestionLevel, section: '3.10.24' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: scon/point-level-4
    about: 'A signalling point has no level 4.'
    valid: false
    hex: |
      01000204 00000018
      00120008 00000809
      01180008 00000004
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      congestionLevel: 4
    defect: { kind: value, offset: 16, parameter: congestionLevel, section: '3.10.24' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: dupu/least
    about: 'Destination User Part Unavailable with only what it must hold.'
    valid: true
    hex: |
      01000205 00000018
      00120008 00000809
      010c0008 00020003
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      userCause: { cause: 2, user: 3 }

  - id: dupu/full
    about: 'Destination User Part Unavailable with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000205 0000002c
      00060008 00000001
      00120008 00000809
      010c0008 00020003
      0004000b 6e6f2073 63637000
    message: DUPU
    parameters:
      routingContext: [1]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      userCause: { cause: 2, user: 3 }
      infoString: 'no sccp'

  - id: dupu/no-affected-point-code
    about: 'Destination User Part Unavailable without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000205 00000010
      010c0008 00020003
    message: DUPU
    parameters:
      userCause: { cause: 2, user: 3 }
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.5' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: dupu/no-user-cause
    about: 'Destination User Part Unavailable without its mandatory User/Cause.'
    valid: false
    hex: |
      01000205 00000010
      00120008 00000809
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
    defect: { kind: missing-parameter, offset: 0, parameter: userCause, section: '3.4.5' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: dupu/mask
    about: 'The Mask is not 0.'
    valid: false
    hex: |
      01000205 00000018
      00120008 03000808
      010c0008 00010003
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 3, pointCode: 2056 }]
      userCause: { cause: 1, user: 3 }
    defect: { kind: value, offset: 8, parameter: affectedPointCode, section: '3.9.12' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: dupu/cause-3
    about: 'Cause 3 is not defined.'
    valid: false
    hex: |
      01000205 00000018
      00120008 00000809
      010c0008 00030003
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      userCause: { cause: 3, user: 3 }
    defect: { kind: value, offset: 20, parameter: userCause, section: '3.10.12' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: aspac/least
    about: 'ASP Active with only what it must hold.'
    valid: true
    hex: |
      01000401 00000008
    message: ASPAC
    parameters: {}

  - id: aspac/full
    about: 'ASP Active with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000401 00000034
      000b0008 00000002
      0006000c 00000001 00000002
      01100008 1f1c0005
      010f0008 17140006
      00040006 676f0000
    message: ASPAC
    parameters:
      trafficMode: 2
      routingContext: [1, 2]
      tidLabel: { start: 31, end: 28, value: 5 }
      drnLabel: { start: 23, end: 20, value: 6 }
      infoString: 'go'

  - id: aspac/traffic-mode-type-size
    about: 'Traffic Mode Type has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000401 00000010
      000b0006 00000000
    message: ASPAC
    defect: { kind: value-length, offset: 10, parameter: trafficMode, section: '3.9.11' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspac/tid-label-size
    about: 'TID Label has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000401 00000010
      01100006 1f1c0000
    message: ASPAC
    defect: { kind: value-length, offset: 10, parameter: tidLabel, section: '3.10.16' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspac/drn-label-size
    about: 'DRN Label has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000401 00000010
      010f0006 17140000
    message: ASPAC
    defect: { kind: value-length, offset: 10, parameter: drnLabel, section: '3.10.15' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspac/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000401 00000010
      00040003 676f0000
    message: ASPAC
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspac/tid-start-32
    about: 'A TID has bits 0 to 31.'
    valid: false
    hex: |
      01000401 00000010
      01100008 201c0005
    message: ASPAC
    parameters:
      tidLabel: { start: 32, end: 28, value: 5 }
    defect: { kind: value, offset: 12, parameter: tidLabel, section: '3.10.16' }
    answer: { action: error, codes: [0x11, 0x1c], level: must, section: '3.9.12' }

  - id: aspac/drn-end-24
    about: 'A DRN has bits 0 to 23.'
    valid: false
    hex: |
      01000401 00000010
      010f0008 14180005
    message: ASPAC
    parameters:
      drnLabel: { start: 20, end: 24, value: 5 }
    defect: { kind: value, offset: 13, parameter: drnLabel, section: '3.10.15' }
    answer: { action: error, codes: [0x11, 0x1c], level: must, section: '3.9.12' }

  - id: aspac-ack/least
    about: 'ASP Active Ack with only what it must hold.'
    valid: true
    hex: |
      01000403 00000010
      00060008 00000001
    message: ASPAC_ACK
    parameters:
      routingContext: [1]

  - id: aspac-ack/full
    about: 'ASP Active Ack with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000403 00000024
      000b0008 00000002
      0006000c 00000001 00000002
      00040006 6f6b0000
    message: ASPAC_ACK
    parameters:
      trafficMode: 2
      routingContext: [1, 2]
      infoString: 'ok'

  - id: aspac-ack/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000403 00000010
      00040003 6f6b0000
    message: ASPAC_ACK
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspia/least
    about: 'ASP Inactive with only what it must hold.'
    valid: true
    hex: |
      01000402 00000008
    message: ASPIA
    parameters: {}

  - id: aspia/full
    about: 'ASP Inactive with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000402 00000020
      0006000c 00000001 00000002
      00040009 70617573 65000000
    message: ASPIA
    parameters:
      routingContext: [1, 2]
      infoString: 'pause'

  - id: aspia/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000402 00000014
      00040003 70617573 65000000
    message: ASPIA
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: aspia-ack/least
    about: 'ASP Inactive Ack with only what it must hold.'
    valid: true
    hex: |
      01000404 00000008
    message: ASPIA_ACK
    parameters: {}

  - id: aspia-ack/full
    about: 'ASP Inactive Ack with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000404 0000001c
      0006000c 00000001 00000002
      00040006 6f6b0000
    message: ASPIA_ACK
    parameters:
      routingContext: [1, 2]
      infoString: 'ok'

  - id: aspia-ack/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000404 00000010
      00040003 6f6b0000
    message: ASPIA_ACK
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: err/least
    about: 'Error with only what it must hold.'
    valid: true
    hex: |
      01000000 00000010
      000c0008 00000007
    message: ERR
    parameters:
      errorCode: 7

  - id: err/full
    about: 'Error with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000000 00000034
      000c0008 00000014
      00060008 00000001
      00120008 00000809
      010d0008 0000000a
      0007000c 01000301 00000008
    message: ERR
    parameters:
      errorCode: 20
      routingContext: [1]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      networkAppearance: 10
      diagnostic: '0100030100000008'

  - id: err/error-code-size
    about: 'Error Code has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000000 00000010
      000c0006 00000000
    message: ERR
    defect: { kind: value-length, offset: 10, parameter: errorCode, section: '3.9.12' }
    answer: { action: open, why: 'RFC 3868 does not say whether an Error may draw an Error.' }

  - id: err/network-appearance-size
    about: 'Network Appearance has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000000 00000018
      000c0008 00000014
      010d0006 00000000
    message: ERR
    defect: { kind: value-length, offset: 18, parameter: networkAppearance, section: '3.10.13' }
    answer: { action: open, why: 'RFC 3868 does not say whether an Error may draw an Error.' }

  - id: err/diagnostic-information-overruns
    about: 'The length of Diagnostic Information runs past the end of what holds it.'
    valid: false
    hex: |
      01000000 0000001c
      000c0008 00000014
      00070400 01000301 00000008
    message: ERR
    defect: { kind: parameter-length, offset: 18, parameter: diagnostic, section: '3.1.5' }
    answer: { action: open, why: 'RFC 3868 does not say whether an Error may draw an Error.' }

  - id: err/no-error-code
    about: 'Error without its mandatory Error Code.'
    valid: false
    hex: |
      01000000 00000008
    message: ERR
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: errorCode, section: '3.7.1' }
    answer: { action: open, why: 'RFC 3868 does not say whether an Error may draw an Error.' }

  - id: err/subsystem-status-unknown
    about: '3.9.12 adds the SSN to this Error, though the diagram has none.'
    valid: true
    hex: |
      01000000 00000030
      000c0008 0000001b
      00060008 00000001
      00120008 00000809
      010d0008 0000000a
      80030008 00000006
    message: ERR
    parameters:
      errorCode: 27
      routingContext: [1]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      networkAppearance: 10
      ssn: 6

  - id: ntfy/least
    about: 'Notify with only what it must hold.'
    valid: true
    hex: |
      01000001 00000010
      000d0008 00010003
    message: NTFY
    parameters:
      status: 65539

  - id: ntfy/full
    about: 'Notify with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000001 00000030
      000d0008 00020002
      00110008 00000007
      00060008 00000001
      0004000e 74616b65 6e206f76 65720000
    message: NTFY
    parameters:
      status: 131074
      aspId: 7
      routingContext: [1]
      infoString: 'taken over'

  - id: ntfy/status-size
    about: 'Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000001 00000010
      000d0006 00020000
    message: NTFY
    defect: { kind: value-length, offset: 10, parameter: status, section: '3.9.13' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: ntfy/no-status
    about: 'Notify without its mandatory Status.'
    valid: false
    hex: |
      01000001 00000008
    message: NTFY
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: status, section: '3.7.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: aspac/traffic-mode-0
    about: 'Traffic Mode Type 0 is not defined.'
    valid: false
    hex: |
      01000401 00000010
      000b0008 00000000
    message: ASPAC
    parameters:
      trafficMode: 0
    defect: { kind: value, offset: 12, parameter: trafficMode, section: '3.9.11' }
    answer: { action: error, codes: [0x05, 0x11], level: must, section: '3.9.12' }

  - id: aspac/traffic-mode-4
    about: 'Traffic Mode Type 4 is not defined.'
    valid: false
    hex: |
      01000401 00000010
      000b0008 00000004
    message: ASPAC
    parameters:
      trafficMode: 4
    defect: { kind: value, offset: 12, parameter: trafficMode, section: '3.9.11' }
    answer: { action: error, codes: [0x05, 0x11], level: must, section: '3.9.12' }

  - id: aspac/broadcast
    about: 'Broadcast, the last Traffic Mode Type.'
    valid: true
    hex: |
      01000401 00000010
      000b0008 00000003
    message: ASPAC
    parameters:
      trafficMode: 3

  - id: err/code-02
    about: 'Error Code 0x02 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000002
    message: ERR
    parameters:
      errorCode: 2
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.9.12' }
    answer: { action: open, why: 'RFC 3868 does not say whether an Error may draw an Error.' }

  - id: err/code-08
    about: 'Error Code 0x08 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000008
    message: ERR
    parameters:
      errorCode: 8
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.9.12' }
    answer: { action: open, why: 'RFC 3868 does not say whether an Error may draw an Error.' }

  - id: err/code-10
    about: 'Error Code 0x10 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000010
    message: ERR
    parameters:
      errorCode: 16
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.9.12' }
    answer: { action: open, why: 'RFC 3868 does not say whether an Error may draw an Error.' }

  - id: err/code-17
    about: 'Error Code 0x17 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000017
    message: ERR
    parameters:
      errorCode: 23
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.9.12' }
    answer: { action: open, why: 'RFC 3868 does not say whether an Error may draw an Error.' }

  - id: err/code-1d
    about: 'Error Code 0x1d is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 0000001d
    message: ERR
    parameters:
      errorCode: 29
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.9.12' }
    answer: { action: open, why: 'RFC 3868 does not say whether an Error may draw an Error.' }

  - id: ntfy/status-1-1
    about: 'Status Type 1 with Status Information 1 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00010001
    message: NTFY
    parameters:
      status: 65537
    defect: { kind: value, offset: 12, parameter: status, section: '3.9.13' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: ntfy/status-1-5
    about: 'Status Type 1 with Status Information 5 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00010005
    message: NTFY
    parameters:
      status: 65541
    defect: { kind: value, offset: 12, parameter: status, section: '3.9.13' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: ntfy/status-2-4
    about: 'Status Type 2 with Status Information 4 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00020004
    message: NTFY
    parameters:
      status: 131076
    defect: { kind: value, offset: 12, parameter: status, section: '3.9.13' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: ntfy/status-3-1
    about: 'Status Type 3 with Status Information 1 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00030001
    message: NTFY
    parameters:
      status: 196609
    defect: { kind: value, offset: 12, parameter: status, section: '3.9.13' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: ntfy/as-inactive
    about: 'Notify of AS-INACTIVE.'
    valid: true
    hex: |
      01000001 00000010
      000d0008 00010002
    message: NTFY
    parameters:
      status: 65538

  - id: ntfy/as-pending
    about: 'Notify of AS-PENDING.'
    valid: true
    hex: |
      01000001 00000010
      000d0008 00010004
    message: NTFY
    parameters:
      status: 65540

  - id: ntfy/insufficient-asp-resources
    about: 'Notify of Insufficient ASP Resources.'
    valid: true
    hex: |
      01000001 00000010
      000d0008 00020001
    message: NTFY
    parameters:
      status: 131073

  - id: ntfy/asp-failure
    about: 'Notify of ASP Failure.'
    valid: true
    hex: |
      01000001 00000010
      000d0008 00020003
    message: NTFY
    parameters:
      status: 131075

  - id: reg-req/least
    about: 'Registration Request with only what it must hold.'
    valid: true
    hex: |
      01000901 00000014
      010e000c
        00180008 00000001
    message: REG_REQ
    parameters:
      routingKey: [{ localKeyId: 1 }]

  - id: reg-req/full
    about: 'Registration Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000901 00000090
      010e0080
        00180008 00000001
        000b0008 00000001
        010d0008 0000000a
        01020018 00020003
          80020008 000000b9
          80030008 00000008
        01030018 00020003
          80020008 000000ba
          80030008 00000006
        01110034
          01030018 00010004
            8001000e 00000004 04000104 94000000
          01030018 00010004
            8001000e 00000004 04000104 94990000
      01090008 00000f01
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            trafficMode: 1,
            networkAppearance: 10,
            sourceAddresses: [{ routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }],
            destinationAddresses: [{ routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }],
            addressRange:
              [
                {
                  destinationAddresses:
                    [
                      {
                        routingIndicator: 1,
                        addressIndicator: 4,
                        globalTitle:
                          { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '4900' },
                      },
                      {
                        routingIndicator: 1,
                        addressIndicator: 4,
                        globalTitle:
                          { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '4999' },
                      },
                    ],
                },
              ],
          },
        ]
      aspCapabilities: { protocolClasses: 15, interworking: 1 }

  - id: reg-req/routing-key-overruns
    about: 'The length of Routing Key runs past the end of what holds it.'
    valid: false
    hex: |
      01000901 00000088
      010e0400
        00180008 00000001
        000b0008 00000001
        010d0008 0000000a
        01020018 00020003
          80020008 000000b9
          80030008 00000008
        01030018 00020003
          80020008 000000ba
          80030008 00000006
        01110034
          01030018 00010004
            8001000e 00000004 04000104 94000000
          01030018 00010004
            8001000e 00000004 04000104 94990000
    message: REG_REQ
    defect: { kind: parameter-length, offset: 10, parameter: routingKey, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: reg-req/routing-key-no-local-routing-key-identifier
    about: 'Routing Key without its mandatory Local Routing Key Identifier.'
    valid: false
    hex: |
      01000901 00000080
      010e0078
        000b0008 00000001
        010d0008 0000000a
        01020018 00020003
          80020008 000000b9
          80030008 00000008
        01030018 00020003
          80020008 000000ba
          80030008 00000006
        01110034
          01030018 00010004
            8001000e 00000004 04000104 94000000
          01030018 00010004
            8001000e 00000004 04000104 94990000
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            trafficMode: 1,
            networkAppearance: 10,
            sourceAddresses: [{ routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }],
            destinationAddresses: [{ routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }],
            addressRange:
              [
                {
                  destinationAddresses:
                    [
                      {
                        routingIndicator: 1,
                        addressIndicator: 4,
                        globalTitle:
                          { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '4900' },
                      },
                      {
                        routingIndicator: 1,
                        addressIndicator: 4,
                        globalTitle:
                          { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '4999' },
                      },
                    ],
                },
              ],
          },
        ]
    defect: { kind: missing-parameter, offset: 8, parameter: localKeyId, section: '3.10.14' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.9.12) or a failed Registration Result (4.4.1).' }

  - id: reg-req/local-routing-key-identifier-size
    about: 'Local Routing Key Identifier has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000901 00000088
      010e0080
        00180006 00000000
        000b0008 00000001
        010d0008 0000000a
        01020018 00020003
          80020008 000000b9
          80030008 00000008
        01030018 00020003
          80020008 000000ba
          80030008 00000006
        01110034
          01030018 00010004
            8001000e 00000004 04000104 94000000
          01030018 00010004
            8001000e 00000004 04000104 94990000
    message: REG_REQ
    defect: { kind: value-length, offset: 14, parameter: localKeyId, section: '3.9.24' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.9.12) or a failed Registration Result (4.4.1).' }

  - id: reg-req/address-range-overruns
    about: 'The length of Address Range runs past the end of what holds it.'
    valid: false
    hex: |
      01000901 00000088
      010e0080
        00180008 00000001
        000b0008 00000001
        010d0008 0000000a
        01020018 00020003
          80020008 000000b9
          80030008 00000008
        01030018 00020003
          80020008 000000ba
          80030008 00000006
        01110400
          01030018 00010004
            8001000e 00000004 04000104 94000000
          01030018 00010004
            8001000e 00000004 04000104 94990000
    message: REG_REQ
    defect: { kind: parameter-length, offset: 86, parameter: addressRange, section: '3.1.5' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.9.12) or a failed Registration Result (4.4.1).' }

  - id: reg-req/asp-capabilities-size
    about: 'ASP Capabilities has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000901 00000090
      010e0080
        00180008 00000001
        000b0008 00000001
        010d0008 0000000a
        01020018 00020003
          80020008 000000b9
          80030008 00000008
        01030018 00020003
          80020008 000000ba
          80030008 00000006
        01110034
          01030018 00010004
            8001000e 00000004 04000104 94000000
          01030018 00010004
            8001000e 00000004 04000104 94990000
      01090006 00000000
    message: REG_REQ
    defect: { kind: value-length, offset: 138, parameter: aspCapabilities, section: '3.10.9' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: reg-req/no-routing-key
    about: 'Registration Request without its mandatory Routing Key.'
    valid: false
    hex: |
      01000901 00000008
    message: REG_REQ
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: routingKey, section: '3.8.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: reg-req/two-keys
    about: 'Two Routing Keys.'
    valid: true
    hex: |
      01000901 0000006c
      010e0024
        00180008 00000001
        01030018 00020003
          80020008 000000ba
          80030008 00000006
      010e0040
        00180008 00000002
        01110034
          01020018 00020003
            80020008 000000b9
            80030008 00000008
          01020018 00020003
            80020008 000000b9
            80030008 00000008
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            destinationAddresses: [{ routingIndicator: 2, addressIndicator: 3, pointCode: 186, ssn: 6 }],
          },
          {
            localKeyId: 2,
            addressRange:
              [
                {
                  sourceAddresses:
                    [
                      { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 },
                      { routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 },
                    ],
                },
              ],
          },
        ]

  - id: reg-req/range-odd
    about: 'An Address Range with one address.'
    valid: false
    hex: |
      01000901 00000030
      010e0028
        00180008 00000001
        0111001c
          01030018 00010004
            8001000e 00000004 04000104 94000000
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            addressRange:
              [
                {
                  destinationAddresses:
                    [
                      {
                        routingIndicator: 1,
                        addressIndicator: 4,
                        globalTitle:
                          { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '4900' },
                      },
                    ],
                },
              ],
          },
        ]
    defect: { kind: value, offset: 20, parameter: addressRange, section: '3.10.17' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.9.12) or a failed Registration Result (4.4.1).' }

  - id: reg-req/range-mixed
    about: 'An Address Range that mixes the two kinds of address.'
    valid: false
    hex: |
      01000901 00000048
      010e0040
        00180008 00000001
        01110034
          01020018 00020003
            80020008 000000b9
            80030008 00000008
          01030018 00010004
            8001000e 00000004 04000104 94990000
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            addressRange:
              [
                {
                  sourceAddresses: [{ routingIndicator: 2, addressIndicator: 3, pointCode: 185, ssn: 8 }],
                  destinationAddresses:
                    [
                      {
                        routingIndicator: 1,
                        addressIndicator: 4,
                        globalTitle:
                          { gti: 4, translationType: 0, numberingPlan: 1, natureOfAddress: 4, digits: '4999' },
                      },
                    ],
                },
              ],
          },
        ]
    defect: { kind: value, offset: 20, parameter: addressRange, section: '3.10.17' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.9.12) or a failed Registration Result (4.4.1).' }

  - id: reg-req/interworking-4
    about: 'Interworking 4 is not defined.'
    valid: false
    hex: |
      01000901 0000001c
      010e000c
        00180008 00000001
      01090008 00000104
    message: REG_REQ
    parameters:
      routingKey: [{ localKeyId: 1 }]
      aspCapabilities: { protocolClasses: 1, interworking: 4 }
    defect: { kind: value, offset: 27, parameter: aspCapabilities, section: '3.10.9' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: reg-req/no-class-0
    about: 'The ASP does not claim protocol class 0.'
    valid: false
    hex: |
      01000901 0000001c
      010e000c
        00180008 00000001
      01090008 00000e01
    message: REG_REQ
    parameters:
      routingKey: [{ localKeyId: 1 }]
      aspCapabilities: { protocolClasses: 14, interworking: 1 }
    defect: { kind: value, offset: 24, parameter: aspCapabilities, section: '3.10.9' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: reg-rsp/full
    about: 'Registration Response with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000902 00000024
      0014001c
        00180008 00000001
        00160008 00000000
        00060008 00000005
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 0, routingContext: [5] }]

  - id: reg-rsp/registration-result-overruns
    about: 'The length of Registration Result runs past the end of what holds it.'
    valid: false
    hex: |
      01000902 00000024
      00140400
        00180008 00000001
        00160008 00000000
        00060008 00000005
    message: REG_RSP
    defect: { kind: parameter-length, offset: 10, parameter: registrationResult, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: reg-rsp/registration-result-no-local-routing-key-identifier
    about: 'Registration Result without its mandatory Local Routing Key Identifier.'
    valid: false
    hex: |
      01000902 0000001c
      00140014
        00160008 00000000
        00060008 00000005
    message: REG_RSP
    parameters:
      registrationResult: [{ registrationStatus: 0, routingContext: [5] }]
    defect: { kind: missing-parameter, offset: 8, parameter: localKeyId, section: '3.9.20' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: reg-rsp/registration-result-no-registration-status
    about: 'Registration Result without its mandatory Registration Status.'
    valid: false
    hex: |
      01000902 0000001c
      00140014
        00180008 00000001
        00060008 00000005
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, routingContext: [5] }]
    defect: { kind: missing-parameter, offset: 8, parameter: registrationStatus, section: '3.9.20' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: reg-rsp/registration-result-no-routing-context
    about: 'Registration Result without its mandatory Routing Context.'
    valid: false
    hex: |
      01000902 0000001c
      00140014
        00180008 00000001
        00160008 00000000
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 0 }]
    defect: { kind: missing-parameter, offset: 8, parameter: routingContext, section: '3.9.20' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: reg-rsp/registration-status-size
    about: 'Registration Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000902 00000024
      0014001c
        00180008 00000001
        00160006 00000000
        00060008 00000005
    message: REG_RSP
    defect: { kind: value-length, offset: 22, parameter: registrationStatus, section: '3.9.22' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: reg-rsp/no-registration-result
    about: 'Registration Response without its mandatory Registration Result.'
    valid: false
    hex: |
      01000902 00000008
    message: REG_RSP
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: registrationResult, section: '3.8.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: reg-rsp/two-results
    about: 'A success, and the last failure status with Routing Context 0.'
    valid: true
    hex: |
      01000902 00000040
      0014001c
        00180008 00000001
        00160008 00000000
        00060008 00000005
      0014001c
        00180008 00000002
        00160008 0000000b
        00060008 00000000
    message: REG_RSP
    parameters:
      registrationResult:
        [
          { localKeyId: 1, registrationStatus: 0, routingContext: [5] },
          { localKeyId: 2, registrationStatus: 11, routingContext: [0] },
        ]

  - id: reg-rsp/status-12
    about: 'Registration Status 12 belongs to M3UA only.'
    valid: false
    hex: |
      01000902 00000024
      0014001c
        00180008 00000001
        00160008 0000000c
        00060008 00000000
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 12, routingContext: [0] }]
    defect: { kind: value, offset: 24, parameter: registrationStatus, section: '3.9.22' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }

  - id: dereg-req/full
    about: 'Deregistration Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000903 00000014
      0006000c 00000005 00000006
    message: DEREG_REQ
    parameters:
      routingContext: [5, 6]

  - id: dereg-req/no-routing-context
    about: 'Deregistration Request without its mandatory Routing Context.'
    valid: false
    hex: |
      01000903 00000008
    message: DEREG_REQ
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.8.3' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.9.12' }

  - id: dereg-rsp/full
    about: 'Deregistration Response with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000904 0000001c
      00150014
        00060008 00000005
        00170008 00000005
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ routingContext: [5], deregistrationStatus: 5 }]

  - id: dereg-rsp/deregistration-result-overruns
    about: 'The length of Deregistration Result runs past the end of what holds it.'
    valid: false
    hex: |
      01000904 0000001c
      00150400
        00060008 00000005
        00170008 00000005
    message: DEREG_RSP
    defect: { kind: parameter-length, offset: 10, parameter: deregistrationResult, section: '3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: dereg-rsp/deregistration-result-no-routing-context
    about: 'Deregistration Result without its mandatory Routing Context.'
    valid: false
    hex: |
      01000904 00000014
      0015000c
        00170008 00000005
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ deregistrationStatus: 5 }]
    defect: { kind: missing-parameter, offset: 8, parameter: routingContext, section: '3.9.21' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: dereg-rsp/deregistration-result-no-deregistration-status
    about: 'Deregistration Result without its mandatory Deregistration Status.'
    valid: false
    hex: |
      01000904 00000014
      0015000c
        00060008 00000005
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ routingContext: [5] }]
    defect: { kind: missing-parameter, offset: 8, parameter: deregistrationStatus, section: '3.9.21' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: dereg-rsp/deregistration-status-size
    about: 'Deregistration Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000904 0000001c
      00150014
        00060008 00000005
        00170006 00000000
    message: DEREG_RSP
    defect: { kind: value-length, offset: 22, parameter: deregistrationStatus, section: '3.9.23' }
    answer: { action: error, codes: [0x12], level: should, section: '3.9.12' }

  - id: dereg-rsp/no-deregistration-result
    about: 'Deregistration Response without its mandatory Deregistration Result.'
    valid: false
    hex: |
      01000904 00000008
    message: DEREG_RSP
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: deregistrationResult, section: '3.8.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.9.12' }

  - id: dereg-rsp/status-6
    about: 'Deregistration Status 6 is not defined.'
    valid: false
    hex: |
      01000904 0000001c
      00150014
        00060008 00000005
        00170008 00000006
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ routingContext: [5], deregistrationStatus: 6 }]
    defect: { kind: value, offset: 24, parameter: deregistrationStatus, section: '3.9.23' }
    answer: { action: error, codes: [0x11], level: must, section: '3.9.12' }
