# The format is described in README.md.
format: 1
protocol: m3ua
source: RFC 4666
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
    defect: { kind: value-length, offset: 10, parameter: aspId, section: '3.5.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: aspup/info-string-overruns
    about: 'The length of INFO String runs past the end of what holds it.'
    valid: false
    hex: |
      01000301 00000014
      00040400 6173702d 37000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: aspup/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000301 00000014
      00040003 6173702d 37000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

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
      01000304 0000001c
      00110008 00000008
      0004000b 77656c63 6f6d6500
    message: ASPUP_ACK
    parameters:
      aspId: 8
      infoString: 'welcome'

  - id: aspup-ack/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000304 00000014
      00040003 77656c63 6f6d6500
    message: ASPUP_ACK
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: beat/length-under-4
    about: 'Heartbeat Data has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000303 00000014
      00090003 00000001 cafe0000
    message: BEAT
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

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
    answer: { action: error, codes: [0x01], level: must, section: '3.8.1' }

  - id: aspup/reserved-octet
    about: 'The second octet of the header is not 0.'
    valid: false
    hex: |
      01ff0301 00000008
    message: ASPUP
    parameters: {}
    canonical: false
    defect: { kind: reserved, offset: 1, section: '3.1.3' }
    answer: { action: accept, level: should, section: '3.1.3' }

  - id: header/class-99
    about: 'A reserved message class.'
    valid: false
    hex: |
      01006301 00000008
    defect: { kind: class, offset: 2, section: '3.1.2' }
    answer: { action: error, codes: [0x03], level: must, section: '3.8.1' }

  - id: header/class-5
    about: 'The message class of another adaptation layer.'
    valid: false
    hex: |
      01000501 00000008
    defect: { kind: class, offset: 2, section: '3.1.2' }
    answer: { action: error, codes: [0x03], level: must, section: '3.8.1' }

  - id: header/type-0
    about: 'Type 0 is reserved in the ASPSM class.'
    valid: false
    hex: |
      01000300 00000008
    defect: { kind: type, offset: 3, section: '3.1.2' }
    answer: { action: error, codes: [0x04], level: must, section: '3.8.1' }

  - id: header/type-7
    about: 'Type 7 is reserved in the ASPSM class.'
    valid: false
    hex: |
      01000307 00000008
    defect: { kind: type, offset: 3, section: '3.1.2' }
    answer: { action: error, codes: [0x04], level: must, section: '3.8.1' }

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
    answer: { action: accept, level: should, section: '3.1.4' }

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
    answer: { action: accept, level: should, section: '3.1.4' }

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
    defect: { kind: padding, offset: 17, parameter: infoString, section: '3.2' }
    answer: { action: accept, level: must, section: '3.2' }

  - id: aspup/padding-surplus
    about: 'Seven octets of padding.'
    valid: false
    hex: |
      01000301 00000018
      00040009 61626364 65000000
      00000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 20, section: '3.2' }
    answer: { action: open, why: 'A receiver may see padding, which it ignores, or a parameter of length 0.' }

  - id: aspup/unknown-tag
    about: 'A parameter with the reserved tag 0x7777.'
    valid: false
    hex: |
      01000301 00000010
      77770008 00000001
    message: ASPUP
    defect: { kind: unknown-parameter, offset: 8, section: '3.2' }
    answer:
      { action: open, why: 'Section 3 lets any message carry further parameters, and 3.8.1 offers code 0x13 for them.' }

  - id: aspup/info-twice
    about: 'Two INFO Strings.'
    valid: false
    hex: |
      01000301 00000018
      00040005 61000000
      00040005 62000000
    message: ASPUP
    defect: { kind: repeated-parameter, offset: 16, parameter: infoString, section: '3.2' }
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
    defect: { kind: value-length, offset: 10, parameter: infoString, section: '3.4.1' }
    answer: { action: error, codes: [0x11, 0x12], level: should, section: '3.8.1' }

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
    defect: { kind: value, offset: 12, parameter: infoString, section: '3.4.1' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: aspup/foreign-parameter
    about: 'Heartbeat Data, which ASP Up does not list.'
    valid: false
    hex: |
      01000301 00000010
      00090008 70696e67
    message: ASPUP
    defect: { kind: unexpected-parameter, offset: 8, parameter: heartbeatData, section: '3.5.1' }
    answer:
      { action: open, why: 'Section 3 lets any message carry further parameters, and 3.8.1 offers code 0x13 for them.' }

  - id: data/least
    about: 'Payload Data with only what it must hold.'
    valid: true
    hex: |
      01000101 0000001c
      02100014 000000b9 000000ba 05020109 2a001000
    message: DATA
    parameters:
      protocolData: { opc: 185, dpc: 186, si: 5, ni: 2, mp: 1, sls: 9, data: '2a001000' }

  - id: data/full
    about: 'Payload Data with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000101 00000034
      02000008 0000000a
      00060008 00000001
      02100014 000000b9 000000ba 05020109 2a001000
      00130008 01020304
    message: DATA
    parameters:
      networkAppearance: 10
      routingContext: [1]
      protocolData: { opc: 185, dpc: 186, si: 5, ni: 2, mp: 1, sls: 9, data: '2a001000' }
      correlationId: 16909060

  - id: data/network-appearance-size
    about: 'Network Appearance has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000101 00000024
      02000006 00000000
      02100014 000000b9 000000ba 05020109 2a001000
    message: DATA
    defect: { kind: value-length, offset: 10, parameter: networkAppearance, section: '3.3.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: data/routing-context-size
    about: 'Routing Context has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000101 00000024
      00060006 00000000
      02100014 000000b9 000000ba 05020109 2a001000
    message: DATA
    defect: { kind: value-length, offset: 10, parameter: routingContext, section: '3.7.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: data/protocol-data-size
    about: 'Protocol Data has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000101 00000010
      02100006 00000000
    message: DATA
    defect: { kind: value-length, offset: 10, parameter: protocolData, section: '3.3.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: data/correlation-id-size
    about: 'Correlation Id has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000101 00000024
      02100014 000000b9 000000ba 05020109 2a001000
      00130006 01020000
    message: DATA
    defect: { kind: value-length, offset: 30, parameter: correlationId, section: '3.3.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: data/no-protocol-data
    about: 'Payload Data without its mandatory Protocol Data.'
    valid: false
    hex: |
      01000101 00000008
    message: DATA
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: protocolData, section: '3.3.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: data/any-order
    about: 'After the Network Appearance, parameters may come in any order.'
    valid: true
    hex: |
      01000101 00000034
      02000008 0000000a
      00130008 00000005
      02100014 000000b9 000000ba 05020109 2a001000
      00060008 00000001
    message: DATA
    parameters:
      networkAppearance: 10
      correlationId: 5
      protocolData: { opc: 185, dpc: 186, si: 5, ni: 2, mp: 1, sls: 9, data: '2a001000' }
      routingContext: [1]
    canonical: false

  - id: data/ansi
    about: '24-bit point codes, an 8-bit SLS, and user data that needs padding.'
    valid: true
    hex: |
      01000101 00000020
      02100015 00f50102 00f50304 030203ff 2a001000 01000000
    message: DATA
    parameters:
      protocolData: { opc: 16056578, dpc: 16057092, si: 3, ni: 2, mp: 3, sls: 255, data: '2a00100001' }

  - id: data/network-appearance-late
    about: 'The Network Appearance is not the first parameter.'
    valid: false
    hex: |
      01000101 00000024
      02100014 000000b9 000000ba 05020109 2a001000
      02000008 0000000a
    message: DATA
    defect: { kind: order, offset: 28, parameter: networkAppearance, section: '3.3.1' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: data/two-contexts
    about: 'Two Routing Contexts where the diagram has one.'
    valid: false
    hex: |
      01000101 00000028
      0006000c 00000001 00000002
      02100014 000000b9 000000ba 05020109 2a001000
    message: DATA
    parameters:
      routingContext: [1, 2]
      protocolData: { opc: 185, dpc: 186, si: 5, ni: 2, mp: 1, sls: 9, data: '2a001000' }
    defect: { kind: value-length, offset: 10, parameter: routingContext, section: '3.3.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: data/opc-unused-bits
    about: 'The OPC has a bit set that MTP3 does not have.'
    valid: false
    hex: |
      01000101 0000001c
      02100014 01000000 000000ba 05020109 2a001000
    message: DATA
    parameters:
      protocolData: { opc: 16777216, dpc: 186, si: 5, ni: 2, mp: 1, sls: 9, data: '2a001000' }
    defect: { kind: value, offset: 12, parameter: protocolData, section: '3.3.1' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: data/dpc-unused-bits
    about: 'The DPC has a bit set that MTP3 does not have.'
    valid: false
    hex: |
      01000101 0000001c
      02100014 000000b9 01000000 05020109 2a001000
    message: DATA
    parameters:
      protocolData: { opc: 185, dpc: 16777216, si: 5, ni: 2, mp: 1, sls: 9, data: '2a001000' }
    defect: { kind: value, offset: 16, parameter: protocolData, section: '3.3.1' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: data/si-unused-bits
    about: 'The SI has a bit set that MTP3 does not have.'
    valid: false
    hex: |
      01000101 0000001c
      02100014 000000b9 000000ba 10020109 2a001000
    message: DATA
    parameters:
      protocolData: { opc: 185, dpc: 186, si: 16, ni: 2, mp: 1, sls: 9, data: '2a001000' }
    defect: { kind: value, offset: 20, parameter: protocolData, section: '3.3.1' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: data/ni-unused-bits
    about: 'The NI has a bit set that MTP3 does not have.'
    valid: false
    hex: |
      01000101 0000001c
      02100014 000000b9 000000ba 05040109 2a001000
    message: DATA
    parameters:
      protocolData: { opc: 185, dpc: 186, si: 5, ni: 4, mp: 1, sls: 9, data: '2a001000' }
    defect: { kind: value, offset: 21, parameter: protocolData, section: '3.3.1' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: data/mp-unused-bits
    about: 'The MP has a bit set that MTP3 does not have.'
    valid: false
    hex: |
      01000101 0000001c
      02100014 000000b9 000000ba 05020409 2a001000
    message: DATA
    parameters:
      protocolData: { opc: 185, dpc: 186, si: 5, ni: 2, mp: 4, sls: 9, data: '2a001000' }
    defect: { kind: value, offset: 22, parameter: protocolData, section: '3.3.1' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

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
      01000201 00000030
      02000008 0000000a
      0006000c 00000001 00000002
      00120008 00000809
      00040009 726f7574 65000000
    message: DUNA
    parameters:
      networkAppearance: 10
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      infoString: 'route'

  - id: duna/affected-point-code-size
    about: 'Affected Point Code has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000201 00000010
      00120006 00000000
    message: DUNA
    defect: { kind: value-length, offset: 10, parameter: affectedPointCode, section: '3.4.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: duna/no-affected-point-code
    about: 'Destination Unavailable without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000201 00000008
    message: DUNA
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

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
      01000202 00000030
      02000008 0000000a
      0006000c 00000001 00000002
      00120008 00000809
      00040009 726f7574 65000000
    message: DAVA
    parameters:
      networkAppearance: 10
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      infoString: 'route'

  - id: dava/no-affected-point-code
    about: 'Destination Available without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000202 00000008
    message: DAVA
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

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
      01000203 00000030
      02000008 0000000a
      0006000c 00000001 00000002
      00120008 00000809
      00040009 726f7574 65000000
    message: DAUD
    parameters:
      networkAppearance: 10
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      infoString: 'route'

  - id: daud/no-affected-point-code
    about: 'Destination State Audit without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000203 00000008
    message: DAUD
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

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
      01000206 00000030
      02000008 0000000a
      0006000c 00000001 00000002
      00120008 00000809
      00040009 726f7574 65000000
    message: DRST
    parameters:
      networkAppearance: 10
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      infoString: 'route'

  - id: drst/no-affected-point-code
    about: 'Destination Restricted without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000206 00000008
    message: DRST
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.6' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: duna/masks
    about: 'An ITU region, an ANSI cluster, and a mask wider than any point code.'
    valid: true
    hex: |
      01000201 00000018
      00120010 03000808 08f50100 ff000000
    message: DUNA
    parameters:
      affectedPointCode: [{ mask: 3, pointCode: 2056 }, { mask: 8, pointCode: 16056576 }, { mask: 255, pointCode: 0 }]

  - id: duna/network-appearance-last
    about: 'Outside DATA the Network Appearance may stand anywhere.'
    valid: true
    hex: |
      01000201 00000018
      00120008 00000001
      02000008 0000000a
    message: DUNA
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 1 }]
      networkAppearance: 10
    canonical: false

  - id: duna/no-point-codes
    about: 'An Affected Point Code with no entry.'
    valid: false
    hex: |
      01000201 0000000c
      00120004
    message: DUNA
    defect: { kind: value-length, offset: 10, parameter: affectedPointCode, section: '3.4.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: scon/least
    about: 'Signalling Congestion with only what it must hold.'
    valid: true
    hex: |
      01000204 00000010
      00120008 00000809
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: scon/full
    about: 'Signalling Congestion with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000204 0000003c
      02000008 0000000a
      0006000c 00000001 00000002
      00120008 00000809
      02060008 000000b9
      02050008 00000003
      00040008 62757379
    message: SCON
    parameters:
      networkAppearance: 10
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      concernedDestination: 185
      congestionLevel: 3
      infoString: 'busy'

  - id: scon/concerned-destination-size
    about: 'Concerned Destination has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000204 00000018
      00120008 00000809
      02060006 00000000
    message: SCON
    defect: { kind: value-length, offset: 18, parameter: concernedDestination, section: '3.4.4' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: scon/congestion-indications-size
    about: 'Congestion Indications has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000204 00000018
      00120008 00000809
      02050006 00000000
    message: SCON
    defect: { kind: value-length, offset: 18, parameter: congestionLevel, section: '3.4.4' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: scon/no-affected-point-code
    about: 'Signalling Congestion without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000204 00000008
    message: SCON
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: scon/level-4
    about: 'Congestion Level 4 is not defined.'
    valid: false
    hex: |
      01000204 00000018
      00120008 00000001
      02050008 00000004
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 1 }]
      congestionLevel: 4
    defect: { kind: value, offset: 23, parameter: congestionLevel, section: '3.4.4' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: scon/reserved-bits
    about: 'RFC 4666 does not ask that the reserved bits of these two parameters be 0.'
    valid: true
    hex: |
      01000204 00000020
      00120008 00000001
      02060008 ff0000b9
      02050008 ffffff01
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 1 }]
      concernedDestination: 185
      congestionLevel: 1
    canonical: false

  - id: dupu/least
    about: 'Destination User Part Unavailable with only what it must hold.'
    valid: true
    hex: |
      01000205 00000018
      00120008 00000809
      02040008 00010005
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      userCause: { cause: 1, user: 5 }

  - id: dupu/full
    about: 'Destination User Part Unavailable with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000205 00000038
      02000008 0000000a
      0006000c 00000001 00000002
      00120008 00000809
      02040008 00010005
      0004000b 6e6f2069 73757000
    message: DUPU
    parameters:
      networkAppearance: 10
      routingContext: [1, 2]
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      userCause: { cause: 1, user: 5 }
      infoString: 'no isup'

  - id: dupu/user-cause-size
    about: 'User/Cause has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000205 00000018
      00120008 00000809
      02040006 00010000
    message: DUPU
    defect: { kind: value-length, offset: 18, parameter: userCause, section: '3.4.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: dupu/no-affected-point-code
    about: 'Destination User Part Unavailable without its mandatory Affected Point Code.'
    valid: false
    hex: |
      01000205 00000010
      02040008 00010005
    message: DUPU
    parameters:
      userCause: { cause: 1, user: 5 }
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.5' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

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
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: dupu/national-values
    about: 'A variant of MTP3 may add causes and users.'
    valid: true
    hex: |
      01000205 00000018
      00120008 00000001
      02040008 0003000f
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 1 }]
      userCause: { cause: 3, user: 15 }

  - id: dupu/mask
    about: 'The Mask is not 0.'
    valid: false
    hex: |
      01000205 00000018
      00120008 03000808
      02040008 00010005
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 3, pointCode: 2056 }]
      userCause: { cause: 1, user: 5 }
    defect: { kind: value, offset: 8, parameter: affectedPointCode, section: '3.4.5' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: dupu/two-point-codes
    about: 'Two point codes where one is allowed.'
    valid: false
    hex: |
      01000205 0000001c
      0012000c 00000001 00000002
      02040008 00010005
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 1 }, { mask: 0, pointCode: 2 }]
      userCause: { cause: 1, user: 5 }
    defect: { kind: value-length, offset: 10, parameter: affectedPointCode, section: '3.4.5' }
    answer: { action: error, codes: [0x11, 0x12], level: should, section: '3.8.1' }

  - id: reg-req/least
    about: 'Registration Request with only what it must hold.'
    valid: true
    hex: |
      01000901 0000001c
      02070014
        020a0008 00000001
        020b0008 000000ba
    message: REG_REQ
    parameters:
      routingKey: [{ localKeyId: 1, destinations: [{ destinationPointCode: { mask: 0, pointCode: 186 } }] }]

  - id: reg-req/full
    about: 'Registration Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000901 00000048
      02070040
        020a0008 00000001
        00060008 00000005
        000b0008 00000002
        020b0008 000000ba
        02000008 0000000a
        020c0006 03050000
        020e000c 000000b9 03000808
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            routingContext: [5],
            trafficMode: 2,
            destinations:
              [
                {
                  destinationPointCode: { mask: 0, pointCode: 186 },
                  serviceIndicators: [3, 5],
                  originatingPointCodes: [{ mask: 0, pointCode: 185 }, { mask: 3, pointCode: 2056 }],
                },
              ],
            networkAppearance: 10,
          },
        ]

  - id: reg-req/routing-key-overruns
    about: 'The length of Routing Key runs past the end of what holds it.'
    valid: false
    hex: |
      01000901 00000048
      02070400
        020a0008 00000001
        00060008 00000005
        000b0008 00000002
        020b0008 000000ba
        02000008 0000000a
        020c0006 03050000
        020e000c 000000b9 03000808
    message: REG_REQ
    defect: { kind: parameter-length, offset: 10, parameter: routingKey, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: reg-req/routing-key-no-local-rk-identifier
    about: 'Routing Key without its mandatory Local-RK-Identifier.'
    valid: false
    hex: |
      01000901 00000040
      02070038
        00060008 00000005
        000b0008 00000002
        020b0008 000000ba
        02000008 0000000a
        020c0006 03050000
        020e000c 000000b9 03000808
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            routingContext: [5],
            trafficMode: 2,
            destinations:
              [
                {
                  destinationPointCode: { mask: 0, pointCode: 186 },
                  serviceIndicators: [3, 5],
                  originatingPointCodes: [{ mask: 0, pointCode: 185 }, { mask: 3, pointCode: 2056 }],
                },
              ],
            networkAppearance: 10,
          },
        ]
    defect: { kind: missing-parameter, offset: 8, parameter: localKeyId, section: '3.6.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/routing-key-no-destination-point-code
    about: 'Routing Key without its mandatory Destination Point Code.'
    valid: false
    hex: |
      01000901 00000040
      02070038
        020a0008 00000001
        00060008 00000005
        000b0008 00000002
        02000008 0000000a
        020c0006 03050000
        020e000c 000000b9 03000808
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            routingContext: [5],
            trafficMode: 2,
            networkAppearance: 10,
            destinations:
              [
                {
                  serviceIndicators: [3, 5],
                  originatingPointCodes: [{ mask: 0, pointCode: 185 }, { mask: 3, pointCode: 2056 }],
                },
              ],
          },
        ]
    defect: { kind: missing-parameter, offset: 8, parameter: destinationPointCode, section: '3.6.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/local-rk-identifier-size
    about: 'Local-RK-Identifier has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000901 00000048
      02070040
        020a0006 00000000
        00060008 00000005
        000b0008 00000002
        020b0008 000000ba
        02000008 0000000a
        020c0006 03050000
        020e000c 000000b9 03000808
    message: REG_REQ
    defect: { kind: value-length, offset: 14, parameter: localKeyId, section: '3.6.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/traffic-mode-type-size
    about: 'Traffic Mode Type has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000901 00000048
      02070040
        020a0008 00000001
        00060008 00000005
        000b0006 00000000
        020b0008 000000ba
        02000008 0000000a
        020c0006 03050000
        020e000c 000000b9 03000808
    message: REG_REQ
    defect: { kind: value-length, offset: 30, parameter: trafficMode, section: '3.7.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/destination-point-code-size
    about: 'Destination Point Code has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000901 00000048
      02070040
        020a0008 00000001
        00060008 00000005
        000b0008 00000002
        020b0006 00000000
        02000008 0000000a
        020c0006 03050000
        020e000c 000000b9 03000808
    message: REG_REQ
    defect: { kind: value-length, offset: 38, parameter: destinationPointCode, section: '3.6.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/service-indicators-overruns
    about: 'The length of Service Indicators runs past the end of what holds it.'
    valid: false
    hex: |
      01000901 00000048
      02070040
        020a0008 00000001
        00060008 00000005
        000b0008 00000002
        020b0008 000000ba
        02000008 0000000a
        020c0400 03050000
        020e000c 000000b9 03000808
    message: REG_REQ
    defect: { kind: parameter-length, offset: 54, parameter: serviceIndicators, section: '3.2' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/originating-point-code-list-size
    about: 'Originating Point Code List has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000901 00000044
      0207003c
        020a0008 00000001
        00060008 00000005
        000b0008 00000002
        020b0008 000000ba
        02000008 0000000a
        020c0006 03050000
        020e0006 00000000
    message: REG_REQ
    defect: { kind: value-length, offset: 62, parameter: originatingPointCodes, section: '3.6.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/no-routing-key
    about: 'Registration Request without its mandatory Routing Key.'
    valid: false
    hex: |
      01000901 00000008
    message: REG_REQ
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: routingKey, section: '3.6.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: reg-req/groupings
    about: 'Two keys, the first with two groupings.'
    valid: true
    hex: |
      01000901 00000054
      02070038
        020a0008 00000001
        020b0008 000000ba
        020c0005 03000000
        020b0008 000000bb
        020c0009 0405090a 0d000000
        020e0008 00000001
      02070014
        020a0008 00000002
        020b0008 000000bc
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            destinations:
              [
                { destinationPointCode: { mask: 0, pointCode: 186 }, serviceIndicators: [3] },
                {
                  destinationPointCode: { mask: 0, pointCode: 187 },
                  serviceIndicators: [4, 5, 9, 10, 13],
                  originatingPointCodes: [{ mask: 0, pointCode: 1 }],
                },
              ],
          },
          { localKeyId: 2, destinations: [{ destinationPointCode: { mask: 0, pointCode: 188 } }] },
        ]

  - id: reg-req/no-service-indicator
    about: 'Service Indicators with no entry.'
    valid: false
    hex: |
      01000901 00000020
      02070018
        020a0008 00000001
        020b0008 000000ba
        020c0004
    message: REG_REQ
    defect: { kind: value-length, offset: 30, parameter: serviceIndicators, section: '3.6.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/service-indicator-16
    about: 'A Service Indicator has four bits.'
    valid: false
    hex: |
      01000901 00000024
      0207001c
        020a0008 00000001
        020b0008 000000ba
        020c0006 03100000
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            destinations: [{ destinationPointCode: { mask: 0, pointCode: 186 }, serviceIndicators: [3, 16] }],
          },
        ]
    defect: { kind: value, offset: 33, parameter: serviceIndicators, section: '3.6.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/inner-padding-uncounted
    about: 'The length of the key leaves out the padding of its last subparameter.'
    valid: false
    hex: |
      01000901 00000024
      02070019
        020a0008 00000001
        020b0008 000000ba
        020c0005 03
      000000
    message: REG_REQ
    defect: { kind: padding, offset: 33, parameter: serviceIndicators, section: '3.2' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.8.1) or a failed Registration Result (4.4.1).' }

  - id: reg-rsp/full
    about: 'Registration Response with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000902 00000024
      0208001c
        020a0008 00000001
        02120008 00000000
        00060008 00000005
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 0, routingContext: [5] }]

  - id: reg-rsp/registration-result-overruns
    about: 'The length of Registration Result runs past the end of what holds it.'
    valid: false
    hex: |
      01000902 00000024
      02080400
        020a0008 00000001
        02120008 00000000
        00060008 00000005
    message: REG_RSP
    defect: { kind: parameter-length, offset: 10, parameter: registrationResult, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: reg-rsp/registration-result-no-local-rk-identifier
    about: 'Registration Result without its mandatory Local-RK-Identifier.'
    valid: false
    hex: |
      01000902 0000001c
      02080014
        02120008 00000000
        00060008 00000005
    message: REG_RSP
    parameters:
      registrationResult: [{ registrationStatus: 0, routingContext: [5] }]
    defect: { kind: missing-parameter, offset: 8, parameter: localKeyId, section: '3.6.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: reg-rsp/registration-result-no-registration-status
    about: 'Registration Result without its mandatory Registration Status.'
    valid: false
    hex: |
      01000902 0000001c
      02080014
        020a0008 00000001
        00060008 00000005
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, routingContext: [5] }]
    defect: { kind: missing-parameter, offset: 8, parameter: registrationStatus, section: '3.6.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: reg-rsp/registration-result-no-routing-context
    about: 'Registration Result without its mandatory Routing Context.'
    valid: false
    hex: |
      01000902 0000001c
      02080014
        020a0008 00000001
        02120008 00000000
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 0 }]
    defect: { kind: missing-parameter, offset: 8, parameter: routingContext, section: '3.6.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: reg-rsp/registration-status-size
    about: 'Registration Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000902 00000024
      0208001c
        020a0008 00000001
        02120006 00000000
        00060008 00000005
    message: REG_RSP
    defect: { kind: value-length, offset: 22, parameter: registrationStatus, section: '3.6.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: reg-rsp/no-registration-result
    about: 'Registration Response without its mandatory Registration Result.'
    valid: false
    hex: |
      01000902 00000008
    message: REG_RSP
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: registrationResult, section: '3.6.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: reg-rsp/two-results
    about: 'A success, and the last failure status with Routing Context 0.'
    valid: true
    hex: |
      01000902 00000040
      0208001c
        020a0008 00000001
        02120008 00000000
        00060008 00000005
      0208001c
        020a0008 00000002
        02120008 0000000c
        00060008 00000000
    message: REG_RSP
    parameters:
      registrationResult:
        [
          { localKeyId: 1, registrationStatus: 0, routingContext: [5] },
          { localKeyId: 2, registrationStatus: 12, routingContext: [0] },
        ]

  - id: reg-rsp/status-13
    about: 'Registration Status 13 is not defined.'
    valid: false
    hex: |
      01000902 00000024
      0208001c
        020a0008 00000001
        02120008 0000000d
        00060008 00000000
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 13, routingContext: [0] }]
    defect: { kind: value, offset: 24, parameter: registrationStatus, section: '3.6.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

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
    defect: { kind: missing-parameter, offset: 0, parameter: routingContext, section: '3.6.3' }
    answer: { action: error, codes: [0x16, 0x1a], level: should, section: '3.8.1' }

  - id: dereg-rsp/full
    about: 'Deregistration Response with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000904 0000001c
      02090014
        00060008 00000005
        02130008 00000000
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ routingContext: [5], deregistrationStatus: 0 }]

  - id: dereg-rsp/deregistration-result-overruns
    about: 'The length of Deregistration Result runs past the end of what holds it.'
    valid: false
    hex: |
      01000904 0000001c
      02090400
        00060008 00000005
        02130008 00000000
    message: DEREG_RSP
    defect: { kind: parameter-length, offset: 10, parameter: deregistrationResult, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: dereg-rsp/deregistration-result-no-routing-context
    about: 'Deregistration Result without its mandatory Routing Context.'
    valid: false
    hex: |
      01000904 00000014
      0209000c
        02130008 00000000
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ deregistrationStatus: 0 }]
    defect: { kind: missing-parameter, offset: 8, parameter: routingContext, section: '3.6.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: dereg-rsp/deregistration-result-no-deregistration-status
    about: 'Deregistration Result without its mandatory Deregistration Status.'
    valid: false
    hex: |
      01000904 00000014
      0209000c
        00060008 00000005
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ routingContext: [5] }]
    defect: { kind: missing-parameter, offset: 8, parameter: deregistrationStatus, section: '3.6.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: dereg-rsp/deregistration-status-size
    about: 'Deregistration Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000904 0000001c
      02090014
        00060008 00000005
        02130006 00000000
    message: DEREG_RSP
    defect: { kind: value-length, offset: 22, parameter: deregistrationStatus, section: '3.6.4' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: dereg-rsp/no-deregistration-result
    about: 'Deregistration Response without its mandatory Deregistration Result.'
    valid: false
    hex: |
      01000904 00000008
    message: DEREG_RSP
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: deregistrationResult, section: '3.6.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: dereg-rsp/two-results
    about: 'A success and the last failure status.'
    valid: true
    hex: |
      01000904 00000030
      02090014
        00060008 00000005
        02130008 00000000
      02090014
        00060008 00000006
        02130008 00000005
    message: DEREG_RSP
    parameters:
      deregistrationResult:
        [{ routingContext: [5], deregistrationStatus: 0 }, { routingContext: [6], deregistrationStatus: 5 }]

  - id: dereg-rsp/status-6
    about: 'Deregistration Status 6 is not defined.'
    valid: false
    hex: |
      01000904 0000001c
      02090014
        00060008 00000005
        02130008 00000006
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ routingContext: [5], deregistrationStatus: 6 }]
    defect: { kind: value, offset: 24, parameter: deregistrationStatus, section: '3.6.4' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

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
      01000401 00000024
      000b0008 00000001
      0006000c 00000001 ffffffff
      00040006 676f0000
    message: ASPAC
    parameters:
      trafficMode: 1
      routingContext: [1, 4294967295]
      infoString: 'go'

  - id: aspac/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000401 00000010
      00040003 676f0000
    message: ASPAC
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: aspac-ack/least
    about: 'ASP Active Ack with only what it must hold.'
    valid: true
    hex: |
      01000403 00000008
    message: ASPAC_ACK
    parameters: {}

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
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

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
      02000008 0000000a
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
    defect: { kind: value-length, offset: 10, parameter: errorCode, section: '3.8.1' }
    answer: { action: no-error, level: must, section: '3.8.1' }

  - id: err/diagnostic-information-overruns
    about: 'The length of Diagnostic Information runs past the end of what holds it.'
    valid: false
    hex: |
      01000000 0000001c
      000c0008 00000014
      00070400 01000301 00000008
    message: ERR
    defect: { kind: parameter-length, offset: 18, parameter: diagnostic, section: '3.2' }
    answer: { action: no-error, level: must, section: '3.8.1' }

  - id: err/no-error-code
    about: 'Error without its mandatory Error Code.'
    valid: false
    hex: |
      01000000 00000008
    message: ERR
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: errorCode, section: '3.8.1' }
    answer: { action: no-error, level: must, section: '3.8.1' }

  - id: err/empty-diagnostic
    about: 'Diagnostic Information may be empty.'
    valid: true
    hex: |
      01000000 00000014
      000c0008 00000007
      00070004
    message: ERR
    parameters:
      errorCode: 7
      diagnostic: ''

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
    defect: { kind: value-length, offset: 10, parameter: status, section: '3.8.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.8.1' }

  - id: ntfy/no-status
    about: 'Notify without its mandatory Status.'
    valid: false
    hex: |
      01000001 00000008
    message: NTFY
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: status, section: '3.8.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.8.1' }

  - id: aspac/traffic-mode-0
    about: 'Traffic Mode Type 0 is not defined.'
    valid: false
    hex: |
      01000401 00000010
      000b0008 00000000
    message: ASPAC
    parameters:
      trafficMode: 0
    defect: { kind: value, offset: 12, parameter: trafficMode, section: '3.7.1' }
    answer: { action: error, codes: [0x05, 0x11], level: must, section: '3.8.1' }

  - id: aspac/traffic-mode-4
    about: 'Traffic Mode Type 4 is not defined.'
    valid: false
    hex: |
      01000401 00000010
      000b0008 00000004
    message: ASPAC
    parameters:
      trafficMode: 4
    defect: { kind: value, offset: 12, parameter: trafficMode, section: '3.7.1' }
    answer: { action: error, codes: [0x05, 0x11], level: must, section: '3.8.1' }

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
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.8.1' }
    answer: { action: no-error, level: must, section: '3.8.1' }

  - id: err/code-08
    about: 'Error Code 0x08 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000008
    message: ERR
    parameters:
      errorCode: 8
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.8.1' }
    answer: { action: no-error, level: must, section: '3.8.1' }

  - id: err/code-10
    about: 'Error Code 0x10 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000010
    message: ERR
    parameters:
      errorCode: 16
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.8.1' }
    answer: { action: no-error, level: must, section: '3.8.1' }

  - id: err/code-17
    about: 'Error Code 0x17 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000017
    message: ERR
    parameters:
      errorCode: 23
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.8.1' }
    answer: { action: no-error, level: must, section: '3.8.1' }

  - id: err/code-1b
    about: 'Error Code 0x1b is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 0000001b
    message: ERR
    parameters:
      errorCode: 27
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.8.1' }
    answer: { action: no-error, level: must, section: '3.8.1' }

  - id: ntfy/status-1-1
    about: 'Status Type 1 with Status Information 1 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00010001
    message: NTFY
    parameters:
      status: 65537
    defect: { kind: value, offset: 12, parameter: status, section: '3.8.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: ntfy/status-1-5
    about: 'Status Type 1 with Status Information 5 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00010005
    message: NTFY
    parameters:
      status: 65541
    defect: { kind: value, offset: 12, parameter: status, section: '3.8.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: ntfy/status-2-4
    about: 'Status Type 2 with Status Information 4 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00020004
    message: NTFY
    parameters:
      status: 131076
    defect: { kind: value, offset: 12, parameter: status, section: '3.8.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

  - id: ntfy/status-3-1
    about: 'Status Type 3 with Status Information 1 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00030001
    message: NTFY
    parameters:
      status: 196609
    defect: { kind: value, offset: 12, parameter: status, section: '3.8.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.8.1' }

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
