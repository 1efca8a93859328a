# The format is described in README.md.
format: 1
protocol: m2ua
source: RFC 3331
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
    defect: { kind: value-length, offset: 10, parameter: aspId, section: '3.3.2.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: aspup/info-string-overruns
    about: 'The length of INFO String runs past the end of what holds it.'
    valid: false
    hex: |
      01000301 00000014
      00040400 6173702d 37000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: aspup/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000301 00000014
      00040003 6173702d 37000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: beat/length-under-4
    about: 'Heartbeat Data has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000303 00000014
      00090003 00000001 cafe0000
    message: BEAT
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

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
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: header/short
    about: 'Five octets, fewer than the common header.'
    valid: false
    hex: |
      01000301 00
    defect: { kind: short-header, offset: 0, section: '3.1.5' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: aspup/version-2
    about: 'Version 2.'
    valid: false
    hex: |
      02000301 00000008
    message: ASPUP
    defect: { kind: version, offset: 0, section: '3.1.1' }
    answer: { action: error, codes: [0x01], level: must, section: '4.3.4.1.1' }

  - id: aspup/reserved-octet
    about: 'The second octet of the header is not 0.'
    valid: false
    hex: |
      01ff0301 00000008
    message: ASPUP
    parameters: {}
    canonical: false
    defect: { kind: reserved, offset: 1, section: '3.1.2' }
    answer: { action: accept, level: should, section: '3.1.2' }

  - id: header/class-99
    about: 'A reserved message class.'
    valid: false
    hex: |
      01006301 00000008
    defect: { kind: class, offset: 2, section: '3.1.3' }
    answer: { action: error, codes: [0x03], level: should, section: '3.3.3.1' }

  - id: header/class-5
    about: 'The message class of another adaptation layer.'
    valid: false
    hex: |
      01000501 00000008
    defect: { kind: class, offset: 2, section: '3.1.3' }
    answer: { action: error, codes: [0x03], level: should, section: '3.3.3.1' }

  - id: header/type-0
    about: 'Type 0 is reserved in the ASPSM class.'
    valid: false
    hex: |
      01000300 00000008
    defect: { kind: type, offset: 3, section: '3.1.4' }
    answer: { action: error, codes: [0x04], level: must, section: '8.2.2' }

  - id: header/type-7
    about: 'Type 7 is reserved in the ASPSM class.'
    valid: false
    hex: |
      01000307 00000008
    defect: { kind: type, offset: 3, section: '3.1.4' }
    answer: { action: error, codes: [0x04], level: must, section: '8.2.2' }

  - id: aspup/message-length-long
    about: 'The Message Length is 4 more than the message.'
    valid: false
    hex: |
      01000301 00000014
      00040008 61626364
    message: ASPUP
    defect: { kind: message-length, offset: 4, section: '3.1.5' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: aspup/message-length-short
    about: 'The Message Length is 4 less than the message.'
    valid: false
    hex: |
      01000301 0000000c
      00040008 61626364
    message: ASPUP
    defect: { kind: message-length, offset: 4, section: '3.1.5' }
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
    defect: { kind: final-padding, offset: 4, section: '3.1.5' }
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
    defect: { kind: final-padding, offset: 4, section: '3.1.5' }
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
    defect: { kind: padding, offset: 17, parameter: infoString, section: '3.1.6' }
    answer: { action: accept, level: must, section: '3.1.6' }

  - id: aspup/padding-surplus
    about: 'Seven octets of padding.'
    valid: false
    hex: |
      01000301 00000018
      00040009 61626364 65000000
      00000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 20, section: '3.1.6' }
    answer: { action: open, why: 'A receiver may see padding, which it ignores, or a parameter of length 0.' }

  - id: aspup/unknown-tag
    about: 'A parameter with the reserved tag 0x7777.'
    valid: false
    hex: |
      01000301 00000010
      77770008 00000001
    message: ASPUP
    defect: { kind: unknown-parameter, offset: 8, section: '3.1.6' }
    answer: { action: error, codes: [0x13], level: should, section: '3.3.3.1' }

  - id: aspup/info-twice
    about: 'Two INFO Strings.'
    valid: false
    hex: |
      01000301 00000018
      00040005 61000000
      00040005 62000000
    message: ASPUP
    defect: { kind: repeated-parameter, offset: 16, parameter: infoString, section: '3.1.6' }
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
    defect: { kind: value-length, offset: 10, parameter: infoString, section: '3.3.2.1' }
    answer: { action: error, codes: [0x11, 0x12], level: should, section: '3.3.3.1' }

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
    defect: { kind: value, offset: 12, parameter: infoString, section: '3.3.2.1' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: aspup/foreign-parameter
    about: 'Heartbeat Data, which ASP Up does not list.'
    valid: false
    hex: |
      01000301 00000010
      00090008 70696e67
    message: ASPUP
    defect: { kind: unexpected-parameter, offset: 8, parameter: heartbeatData, section: '3.3.2.1' }
    answer: { action: error, codes: [0x13], level: should, section: '3.3.3.1' }

  - id: data/least
    about: 'Data with only what it must hold.'
    valid: true
    hex: |
      01000601 00000020
      00010008 00000001
      0300000d 85ba402e 502a0010 00000000
    message: DATA
    parameters:
      interfaceId: [1]
      data: '85ba402e502a001000'

  - id: data/full
    about: 'Data with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000601 00000028
      00010008 00000001
      0300000d 85ba402e 502a0010 00000000
      00130008 0000004d
    message: DATA
    parameters:
      interfaceId: [1]
      data: '85ba402e502a001000'
      correlationId: 77

  - id: data/interface-identifier-size
    about: 'Interface Identifier has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000601 00000020
      00010006 00000000
      0300000d 85ba402e 502a0010 00000000
    message: DATA
    defect: { kind: value-length, offset: 10, parameter: interfaceId, section: '3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: data/protocol-data-overruns
    about: 'The length of Protocol Data runs past the end of what holds it.'
    valid: false
    hex: |
      01000601 00000020
      00010008 00000001
      03000400 85ba402e 502a0010 00000000
    message: DATA
    defect: { kind: parameter-length, offset: 18, parameter: data, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: data/correlation-id-size
    about: 'Correlation Id has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000601 00000028
      00010008 00000001
      0300000d 85ba402e 502a0010 00000000
      00130006 00000000
    message: DATA
    defect: { kind: value-length, offset: 34, parameter: correlationId, section: '3.3.1.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: data/no-interface-identifier
    about: 'Data without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000601 00000018
      0300000d 85ba402e 502a0010 00000000
    message: DATA
    parameters:
      data: '85ba402e502a001000'
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: data/no-protocol-data
    about: 'Data without its mandatory Protocol Data.'
    valid: false
    hex: |
      01000601 00000010
      00010008 00000001
    message: DATA
    parameters:
      interfaceId: [1]
    defect: { kind: missing-parameter, offset: 0, parameter: data, section: '3.3.1.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: data/text-ttc
    about: 'A text Interface Identifier, and TTC data that starts with the Length Indicator.'
    valid: true
    hex: |
      01000601 00000024
      0003000a 6c696e6b 2d610000
      0301000e 4985ba40 2e502a00 10000000
    message: DATA
    parameters:
      interfaceText: ['link-a']
      ttcData: '4985ba402e502a001000'

  - id: data/text-interface-identifier-overruns
    about: 'The length of text Interface Identifier runs past the end of what holds it.'
    valid: false
    hex: |
      01000601 00000024
      00030400 6c696e6b 2d610000
      0301000e 4985ba40 2e502a00 10000000
    message: DATA
    defect: { kind: parameter-length, offset: 10, parameter: interfaceText, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: data/ttc-protocol-data-overruns
    about: 'The length of TTC Protocol Data runs past the end of what holds it.'
    valid: false
    hex: |
      01000601 00000024
      0003000a 6c696e6b 2d610000
      03010400 4985ba40 2e502a00 10000000
    message: DATA
    defect: { kind: parameter-length, offset: 22, parameter: ttcData, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: data/header-late
    about: 'The Interface Identifier does not follow the common header.'
    valid: false
    hex: |
      01000601 00000020
      0300000d 85ba402e 502a0010 00000000
      00010008 00000001
    message: DATA
    defect: { kind: order, offset: 24, parameter: interfaceId, section: '3.2' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: data/optional-first
    about: 'An optional parameter precedes a mandatory one.'
    valid: false
    hex: |
      01000601 00000028
      00010008 00000001
      00130008 00000001
      0300000d 85ba402e 502a0010 00000000
    message: DATA
    defect: { kind: order, offset: 24, parameter: data, section: '3.1.6' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: data/two-identifiers
    about: 'The M2UA header holds two Interface Identifiers.'
    valid: false
    hex: |
      01000601 00000024
      0001000c 00000001 00000002
      0300000d 85ba402e 502a0010 00000000
    message: DATA
    parameters:
      interfaceId: [1, 2]
      data: '85ba402e502a001000'
    defect: { kind: value-length, offset: 10, parameter: interfaceId, section: '3.3.1.1' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: data/empty
    about: 'Protocol Data without even an SIO.'
    valid: false
    hex: |
      01000601 00000014
      00010008 00000001
      03000004
    message: DATA
    defect: { kind: value-length, offset: 18, parameter: data, section: '3.3.1.1' }
    answer: { action: error, codes: [0x11, 0x12], level: should, section: '3.3.3.1' }

  - id: data/both-forms
    about: 'Both forms of Protocol Data.'
    valid: false
    hex: |
      01000601 00000030
      00010008 00000001
      0300000d 85ba402e 502a0010 00000000
      0301000e 0985ba40 2e502a00 10000000
    message: DATA
    defect: { kind: repeated-parameter, offset: 32, parameter: ttcData, section: '3.3.1.1' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: data/text-not-ascii
    about: 'A text Interface Identifier that is not ASCII.'
    valid: false
    hex: |
      01000601 00000020
      00030006 c3a90000
      0300000d 85ba402e 502a0010 00000000
    message: DATA
    parameters:
      interfaceText: ['é']
      data: '85ba402e502a001000'
    defect: { kind: value, offset: 12, parameter: interfaceText, section: '3.2' }
    answer: { action: error, codes: [0x02, 0x08, 0x11], level: must, section: '3.3.3.1' }

  - id: data/text-256
    about: 'A text Interface Identifier of 256 octets.'
    valid: false
    hex: |
      01000601 0000011c
      00030104 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878 78787878 78787878 78787878 78787878 78787878 78787878 78787878
        78787878
      0300000d 85ba402e 502a0010 00000000
    message: DATA
    defect: { kind: value-length, offset: 10, parameter: interfaceText, section: '3.2' }
    answer: { action: error, codes: [0x02, 0x08, 0x11, 0x12], level: should, section: '3.3.3.1' }

  - id: data-ack/full
    about: 'Data Acknowledge with its parameters in the order of the diagram.'
    valid: true
    hex: |
      0100060f 00000018
      00010008 00000001
      00130008 0000004d
    message: DATA_ACK
    parameters:
      interfaceId: [1]
      correlationId: 77

  - id: data-ack/no-interface-identifier
    about: 'Data Acknowledge without its mandatory Interface Identifier.'
    valid: false
    hex: |
      0100060f 00000010
      00130008 0000004d
    message: DATA_ACK
    parameters:
      correlationId: 77
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: data-ack/no-correlation-id
    about: 'Data Acknowledge without its mandatory Correlation Id.'
    valid: false
    hex: |
      0100060f 00000010
      00010008 00000001
    message: DATA_ACK
    parameters:
      interfaceId: [1]
    defect: { kind: missing-parameter, offset: 0, parameter: correlationId, section: '3.3.1.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: establish-req/full
    about: 'Establish Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000602 00000010
      00010008 00000001
    message: ESTABLISH_REQ
    parameters:
      interfaceId: [1]

  - id: establish-req/no-interface-identifier
    about: 'Establish Request without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000602 00000008
    message: ESTABLISH_REQ
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: establish-cfm/full
    about: 'Establish Confirm with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000603 00000010
      00010008 00000001
    message: ESTABLISH_CFM
    parameters:
      interfaceId: [1]

  - id: establish-cfm/no-interface-identifier
    about: 'Establish Confirm without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000603 00000008
    message: ESTABLISH_CFM
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: release-req/full
    about: 'Release Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000604 00000010
      00010008 00000001
    message: RELEASE_REQ
    parameters:
      interfaceId: [1]

  - id: release-req/no-interface-identifier
    about: 'Release Request without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000604 00000008
    message: RELEASE_REQ
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: release-cfm/full
    about: 'Release Confirm with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000605 00000010
      00010008 00000001
    message: RELEASE_CFM
    parameters:
      interfaceId: [1]

  - id: release-cfm/no-interface-identifier
    about: 'Release Confirm without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000605 00000008
    message: RELEASE_CFM
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: release-ind/full
    about: 'Release Indication with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000606 00000010
      00010008 00000001
    message: RELEASE_IND
    parameters:
      interfaceId: [1]

  - id: release-ind/no-interface-identifier
    about: 'Release Indication without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000606 00000008
    message: RELEASE_IND
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: state-req/full
    about: 'State Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000607 00000018
      00010008 00000001
      03020008 00000000
    message: STATE_REQ
    parameters:
      interfaceId: [1]
      state: 0

  - id: state-req/state-size
    about: 'State has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000607 00000018
      00010008 00000001
      03020006 00000000
    message: STATE_REQ
    defect: { kind: value-length, offset: 18, parameter: state, section: '3.3.1.5' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: state-req/no-interface-identifier
    about: 'State Request without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000607 00000010
      03020008 00000000
    message: STATE_REQ
    parameters:
      state: 0
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.5' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: state-req/no-state
    about: 'State Request without its mandatory State.'
    valid: false
    hex: |
      01000607 00000010
      00010008 00000001
    message: STATE_REQ
    parameters:
      interfaceId: [1]
    defect: { kind: missing-parameter, offset: 0, parameter: state, section: '3.3.1.5' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: state-req/state-11
    about: 'State 11 is not defined.'
    valid: false
    hex: |
      01000607 00000018
      00010008 00000001
      03020008 0000000b
    message: STATE_REQ
    parameters:
      interfaceId: [1]
      state: 11
    defect: { kind: value, offset: 20, parameter: state, section: '3.3.1.5' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: state-cfm/full
    about: 'State Confirm with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000608 00000018
      00010008 00000001
      03020008 0000000a
    message: STATE_CFM
    parameters:
      interfaceId: [1]
      state: 10

  - id: state-cfm/no-interface-identifier
    about: 'State Confirm without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000608 00000010
      03020008 0000000a
    message: STATE_CFM
    parameters:
      state: 10
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.6' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: state-cfm/no-state
    about: 'State Confirm without its mandatory State.'
    valid: false
    hex: |
      01000608 00000010
      00010008 00000001
    message: STATE_CFM
    parameters:
      interfaceId: [1]
    defect: { kind: missing-parameter, offset: 0, parameter: state, section: '3.3.1.6' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: state-ind/full
    about: 'State Indication with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000609 00000018
      00010008 00000001
      03030008 00000004
    message: STATE_IND
    parameters:
      interfaceId: [1]
      event: 4

  - id: state-ind/event-size
    about: 'Event has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000609 00000018
      00010008 00000001
      03030006 00000000
    message: STATE_IND
    defect: { kind: value-length, offset: 18, parameter: event, section: '3.3.1.7' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: state-ind/no-interface-identifier
    about: 'State Indication without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000609 00000010
      03030008 00000004
    message: STATE_IND
    parameters:
      event: 4
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.7' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: state-ind/no-event
    about: 'State Indication without its mandatory Event.'
    valid: false
    hex: |
      01000609 00000010
      00010008 00000001
    message: STATE_IND
    parameters:
      interfaceId: [1]
    defect: { kind: missing-parameter, offset: 0, parameter: event, section: '3.3.1.7' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: state-ind/event-0
    about: 'Event 0 is not defined.'
    valid: false
    hex: |
      01000609 00000018
      00010008 00000001
      03030008 00000000
    message: STATE_IND
    parameters:
      interfaceId: [1]
      event: 0
    defect: { kind: value, offset: 20, parameter: event, section: '3.3.1.7' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: state-ind/event-5
    about: 'Event 5 is not defined.'
    valid: false
    hex: |
      01000609 00000018
      00010008 00000001
      03030008 00000005
    message: STATE_IND
    parameters:
      interfaceId: [1]
      event: 5
    defect: { kind: value, offset: 20, parameter: event, section: '3.3.1.7' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: congestion-ind/least
    about: 'Congestion Indication with only what it must hold.'
    valid: true
    hex: |
      0100060e 00000018
      00010008 00000001
      03040008 00000003
    message: CONGESTION_IND
    parameters:
      interfaceId: [1]
      congestionStatus: 3

  - id: congestion-ind/full
    about: 'Congestion Indication with its parameters in the order of the diagram.'
    valid: true
    hex: |
      0100060e 00000020
      00010008 00000001
      03040008 00000003
      03050008 00000002
    message: CONGESTION_IND
    parameters:
      interfaceId: [1]
      congestionStatus: 3
      discardStatus: 2

  - id: congestion-ind/congestion-status-size
    about: 'Congestion Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      0100060e 00000018
      00010008 00000001
      03040006 00000000
    message: CONGESTION_IND
    defect: { kind: value-length, offset: 18, parameter: congestionStatus, section: '3.3.1.8' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: congestion-ind/discard-status-size
    about: 'Discard Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      0100060e 00000020
      00010008 00000001
      03040008 00000003
      03050006 00000000
    message: CONGESTION_IND
    defect: { kind: value-length, offset: 26, parameter: discardStatus, section: '3.3.1.8' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: congestion-ind/no-interface-identifier
    about: 'Congestion Indication without its mandatory Interface Identifier.'
    valid: false
    hex: |
      0100060e 00000010
      03040008 00000003
    message: CONGESTION_IND
    parameters:
      congestionStatus: 3
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.8' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: congestion-ind/no-congestion-status
    about: 'Congestion Indication without its mandatory Congestion Status.'
    valid: false
    hex: |
      0100060e 00000010
      00010008 00000001
    message: CONGESTION_IND
    parameters:
      interfaceId: [1]
    defect: { kind: missing-parameter, offset: 0, parameter: congestionStatus, section: '3.3.1.8' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: congestion-ind/congestion-4
    about: 'Congestion Status 4 is not defined.'
    valid: false
    hex: |
      0100060e 00000018
      00010008 00000001
      03040008 00000004
    message: CONGESTION_IND
    parameters:
      interfaceId: [1]
      congestionStatus: 4
    defect: { kind: value, offset: 20, parameter: congestionStatus, section: '3.3.1.8' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: congestion-ind/discard-4
    about: 'Discard Status 4 is not defined.'
    valid: false
    hex: |
      0100060e 00000020
      00010008 00000001
      03040008 00000001
      03050008 00000004
    message: CONGESTION_IND
    parameters:
      interfaceId: [1]
      congestionStatus: 1
      discardStatus: 4
    defect: { kind: value, offset: 28, parameter: discardStatus, section: '3.3.1.8' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: retrieval-req/least
    about: 'Retrieval Request with only what it must hold.'
    valid: true
    hex: |
      0100060a 00000018
      00010008 00000001
      03060008 00000001
    message: RETRIEVAL_REQ
    parameters:
      interfaceId: [1]
      action: 1

  - id: retrieval-req/full
    about: 'Retrieval Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      0100060a 00000020
      00010008 00000001
      03060008 00000002
      03070008 00000064
    message: RETRIEVAL_REQ
    parameters:
      interfaceId: [1]
      action: 2
      sequence: 100

  - id: retrieval-req/action-size
    about: 'Action has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      0100060a 00000018
      00010008 00000001
      03060006 00000000
    message: RETRIEVAL_REQ
    defect: { kind: value-length, offset: 18, parameter: action, section: '3.3.1.9' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: retrieval-req/sequence-number-size
    about: 'Sequence Number has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      0100060a 00000020
      00010008 00000001
      03060008 00000002
      03070006 00000000
    message: RETRIEVAL_REQ
    defect: { kind: value-length, offset: 26, parameter: sequence, section: '3.3.1.9' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: retrieval-req/no-interface-identifier
    about: 'Retrieval Request without its mandatory Interface Identifier.'
    valid: false
    hex: |
      0100060a 00000010
      03060008 00000001
    message: RETRIEVAL_REQ
    parameters:
      action: 1
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.9' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: retrieval-req/no-action
    about: 'Retrieval Request without its mandatory Action.'
    valid: false
    hex: |
      0100060a 00000010
      00010008 00000001
    message: RETRIEVAL_REQ
    parameters:
      interfaceId: [1]
    defect: { kind: missing-parameter, offset: 0, parameter: action, section: '3.3.1.9' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: retrieval-req/action-3
    about: 'Action 3 is not defined.'
    valid: false
    hex: |
      0100060a 00000018
      00010008 00000001
      03060008 00000003
    message: RETRIEVAL_REQ
    parameters:
      interfaceId: [1]
      action: 3
    defect: { kind: value, offset: 20, parameter: action, section: '3.3.1.9' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: retrieval-cfm/least
    about: 'Retrieval Confirm with only what it must hold.'
    valid: true
    hex: |
      0100060b 00000020
      00010008 00000001
      03060008 00000002
      03080008 00000001
    message: RETRIEVAL_CFM
    parameters:
      interfaceId: [1]
      action: 2
      retrievalResult: 1

  - id: retrieval-cfm/full
    about: 'Retrieval Confirm with its parameters in the order of the diagram.'
    valid: true
    hex: |
      0100060b 00000028
      00010008 00000001
      03060008 00000001
      03080008 00000000
      03070008 00000063
    message: RETRIEVAL_CFM
    parameters:
      interfaceId: [1]
      action: 1
      retrievalResult: 0
      sequence: 99

  - id: retrieval-cfm/result-size
    about: 'Result has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      0100060b 00000020
      00010008 00000001
      03060008 00000001
      03080006 00000000
    message: RETRIEVAL_CFM
    defect: { kind: value-length, offset: 26, parameter: retrievalResult, section: '3.3.1.10' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: retrieval-cfm/no-interface-identifier
    about: 'Retrieval Confirm without its mandatory Interface Identifier.'
    valid: false
    hex: |
      0100060b 00000018
      03060008 00000002
      03080008 00000001
    message: RETRIEVAL_CFM
    parameters:
      action: 2
      retrievalResult: 1
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.10' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: retrieval-cfm/no-action
    about: 'Retrieval Confirm without its mandatory Action.'
    valid: false
    hex: |
      0100060b 00000018
      00010008 00000001
      03080008 00000001
    message: RETRIEVAL_CFM
    parameters:
      interfaceId: [1]
      retrievalResult: 1
    defect: { kind: missing-parameter, offset: 0, parameter: action, section: '3.3.1.10' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: retrieval-cfm/no-result
    about: 'Retrieval Confirm without its mandatory Result.'
    valid: false
    hex: |
      0100060b 00000018
      00010008 00000001
      03060008 00000002
    message: RETRIEVAL_CFM
    parameters:
      interfaceId: [1]
      action: 2
    defect: { kind: missing-parameter, offset: 0, parameter: retrievalResult, section: '3.3.1.10' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: retrieval-cfm/result-2
    about: 'Result 2 is not defined.'
    valid: false
    hex: |
      0100060b 00000020
      00010008 00000001
      03060008 00000002
      03080008 00000002
    message: RETRIEVAL_CFM
    parameters:
      interfaceId: [1]
      action: 2
      retrievalResult: 2
    defect: { kind: value, offset: 28, parameter: retrievalResult, section: '3.3.1.10' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: retrieval-ind/full
    about: 'Retrieval Indication with its parameters in the order of the diagram.'
    valid: true
    hex: |
      0100060c 00000020
      00010008 00000001
      0300000d 85ba402e 502a0010 00000000
    message: RETRIEVAL_IND
    parameters:
      interfaceId: [1]
      data: '85ba402e502a001000'

  - id: retrieval-ind/no-interface-identifier
    about: 'Retrieval Indication without its mandatory Interface Identifier.'
    valid: false
    hex: |
      0100060c 00000018
      0300000d 85ba402e 502a0010 00000000
    message: RETRIEVAL_IND
    parameters:
      data: '85ba402e502a001000'
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.11' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: retrieval-ind/no-protocol-data
    about: 'Retrieval Indication without its mandatory Protocol Data.'
    valid: false
    hex: |
      0100060c 00000010
      00010008 00000001
    message: RETRIEVAL_IND
    parameters:
      interfaceId: [1]
    defect: { kind: missing-parameter, offset: 0, parameter: data, section: '3.3.1.11' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: retrieval-complete-ind/least
    about: 'Retrieval Complete Indication with only what it must hold.'
    valid: true
    hex: |
      0100060d 00000010
      00010008 00000001
    message: RETRIEVAL_COMPLETE_IND
    parameters:
      interfaceId: [1]

  - id: retrieval-complete-ind/full
    about: 'Retrieval Complete Indication with its parameters in the order of the diagram.'
    valid: true
    hex: |
      0100060d 00000020
      00010008 00000001
      0300000d 85ba402e 502a0010 00000000
    message: RETRIEVAL_COMPLETE_IND
    parameters:
      interfaceId: [1]
      data: '85ba402e502a001000'

  - id: retrieval-complete-ind/no-interface-identifier
    about: 'Retrieval Complete Indication without its mandatory Interface Identifier.'
    valid: false
    hex: |
      0100060d 00000008
    message: RETRIEVAL_COMPLETE_IND
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.1.12' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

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
      01000401 00000038
      000b0008 00000001
      0001000c 00000001 00000002
      00080014 0000000a 00000013 0000001e 0000001e
      00040006 676f0000
    message: ASPAC
    parameters:
      trafficMode: 1
      interfaceId: [1, 2]
      interfaceRange: [{ start: 10, stop: 19 }, { start: 30, stop: 30 }]
      infoString: 'go'

  - id: aspac/traffic-mode-type-size
    about: 'Traffic Mode Type has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000401 00000010
      000b0006 00000000
    message: ASPAC
    defect: { kind: value-length, offset: 10, parameter: trafficMode, section: '3.3.2.7' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: aspac/interface-identifier-range-size
    about: 'Interface Identifier range has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000401 00000010
      00080006 00000000
    message: ASPAC
    defect: { kind: value-length, offset: 10, parameter: interfaceRange, section: '3.3.2.7' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: aspac/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000401 00000010
      00040003 676f0000
    message: ASPAC
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: aspac/texts
    about: 'Two text Interface Identifiers.'
    valid: true
    hex: |
      01000401 0000001c
      0003000a 6c696e6b 2d610000
      00030005 62000000
    message: ASPAC
    parameters:
      interfaceText: ['link-a', 'b']

  - id: aspac/additional-identifiers
    about: 'Integer and range parameters may repeat and alternate.'
    valid: true
    hex: |
      01000401 00000030
      00010008 00000001
      0008000c 0000000a 00000013
      00010008 00000002
      0008000c 0000001e 00000027
    message: ASPAC
    parameters:
      interfaceId: [1, 2]
      interfaceRange: [{ start: 10, stop: 19 }, { start: 30, stop: 39 }]
    canonical: false

  - id: aspac/mixed-identifiers
    about: 'Text and integer Interface Identifiers together.'
    valid: false
    hex: |
      01000401 00000018
      00010008 00000001
      00030005 62000000
    message: ASPAC
    parameters:
      interfaceId: [1]
      interfaceText: ['b']
    defect: { kind: value, offset: 16, parameter: interfaceText, section: '3.3.2.7' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: aspac/backward-range
    about: 'A range that stops before it starts.'
    valid: false
    hex: |
      01000401 00000014
      0008000c 00000013 0000000a
    message: ASPAC
    parameters:
      interfaceRange: [{ start: 19, stop: 10 }]
    defect: { kind: value, offset: 12, parameter: interfaceRange, section: '3.3.2.7' }
    answer: { action: open, why: 'The RFC does not say what such a range means.' }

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
      01000403 00000038
      000b0008 00000002
      0001000c 00000001 00000002
      00080014 0000000a 00000013 0000001e 0000001e
      00040006 6f6b0000
    message: ASPAC_ACK
    parameters:
      trafficMode: 2
      interfaceId: [1, 2]
      interfaceRange: [{ start: 10, stop: 19 }, { start: 30, stop: 30 }]
      infoString: 'ok'

  - id: aspac-ack/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000403 00000010
      00040003 6f6b0000
    message: ASPAC_ACK
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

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
      01000402 00000034
      0001000c 00000001 00000002
      00080014 0000000a 00000013 0000001e 0000001e
      00040009 70617573 65000000
    message: ASPIA
    parameters:
      interfaceId: [1, 2]
      interfaceRange: [{ start: 10, stop: 19 }, { start: 30, stop: 30 }]
      infoString: 'pause'

  - id: aspia/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000402 00000014
      00040003 70617573 65000000
    message: ASPIA
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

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
      01000404 00000030
      0001000c 00000001 00000002
      00080014 0000000a 00000013 0000001e 0000001e
      00040006 6f6b0000
    message: ASPIA_ACK
    parameters:
      interfaceId: [1, 2]
      interfaceRange: [{ start: 10, stop: 19 }, { start: 30, stop: 30 }]
      infoString: 'ok'

  - id: aspia-ack/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000404 00000010
      00040003 6f6b0000
    message: ASPIA_ACK
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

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
      01000000 00000024
      000c0008 00000002
      00010008 00000009
      0007000c 01000301 00000008
    message: ERR
    parameters:
      errorCode: 2
      interfaceId: [9]
      diagnostic: '0100030100000008'

  - id: err/error-code-size
    about: 'Error Code has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000000 00000010
      000c0006 00000000
    message: ERR
    defect: { kind: value-length, offset: 10, parameter: errorCode, section: '3.3.3.1' }
    answer: { action: no-error, level: must, section: '3.3.3.1' }

  - id: err/diagnostic-information-overruns
    about: 'The length of Diagnostic Information runs past the end of what holds it.'
    valid: false
    hex: |
      01000000 0000001c
      000c0008 00000002
      00070400 01000301 00000008
    message: ERR
    defect: { kind: parameter-length, offset: 18, parameter: diagnostic, section: '3.1.6' }
    answer: { action: no-error, level: must, section: '3.3.3.1' }

  - id: err/no-error-code
    about: 'Error without its mandatory Error Code.'
    valid: false
    hex: |
      01000000 00000008
    message: ERR
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: errorCode, section: '3.3.3.1' }
    answer: { action: no-error, level: must, section: '3.3.3.1' }

  - id: err/echoed-range
    about: 'An Error names an invalid range as it came.'
    valid: true
    hex: |
      01000000 0000001c
      000c0008 00000002
      0008000c 00000013 0000000a
    message: ERR
    parameters:
      errorCode: 2
      interfaceRange: [{ start: 19, stop: 10 }]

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
      01000001 00000048
      000d0008 00020002
      00110008 00000007
      0001000c 00000001 00000002
      00080014 0000000a 00000013 0000001e 0000001e
      0004000e 74616b65 6e206f76 65720000
    message: NTFY
    parameters:
      status: 131074
      aspId: 7
      interfaceId: [1, 2]
      interfaceRange: [{ start: 10, stop: 19 }, { start: 30, stop: 30 }]
      infoString: 'taken over'

  - id: ntfy/status-size
    about: 'Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000001 00000010
      000d0006 00020000
    message: NTFY
    defect: { kind: value-length, offset: 10, parameter: status, section: '3.3.3.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: ntfy/no-status
    about: 'Notify without its mandatory Status.'
    valid: false
    hex: |
      01000001 00000008
    message: NTFY
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: status, section: '3.3.3.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: ntfy/status-late
    about: 'An optional parameter precedes the Status.'
    valid: false
    hex: |
      01000001 00000018
      00040005 78000000
      000d0008 00010003
    message: NTFY
    defect: { kind: order, offset: 16, parameter: status, section: '3.1.6' }
    answer: { action: open, why: 'The RFC names no Error Code for this fault.' }

  - id: aspac/traffic-mode-0
    about: 'Traffic Mode Type 0 is not defined.'
    valid: false
    hex: |
      01000401 00000010
      000b0008 00000000
    message: ASPAC
    parameters:
      trafficMode: 0
    defect: { kind: value, offset: 12, parameter: trafficMode, section: '3.3.2.7' }
    answer: { action: error, codes: [0x05, 0x11], level: must, section: '3.3.3.1' }

  - id: aspac/traffic-mode-4
    about: 'Traffic Mode Type 4 is not defined.'
    valid: false
    hex: |
      01000401 00000010
      000b0008 00000004
    message: ASPAC
    parameters:
      trafficMode: 4
    defect: { kind: value, offset: 12, parameter: trafficMode, section: '3.3.2.7' }
    answer: { action: error, codes: [0x05, 0x11], level: must, section: '3.3.3.1' }

  - id: aspac/broadcast
    about: 'Broadcast, the last Traffic Mode Type.'
    valid: true
    hex: |
      01000401 00000010
      000b0008 00000003
    message: ASPAC
    parameters:
      trafficMode: 3

  - id: err/code-0a
    about: 'Error Code 0x0a is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 0000000a
    message: ERR
    parameters:
      errorCode: 10
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.3.3.1' }
    answer: { action: no-error, level: must, section: '3.3.3.1' }

  - id: err/code-14
    about: 'Error Code 0x14 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000014
    message: ERR
    parameters:
      errorCode: 20
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.3.3.1' }
    answer: { action: no-error, level: must, section: '3.3.3.1' }

  - id: err/code-15
    about: 'Error Code 0x15 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000015
    message: ERR
    parameters:
      errorCode: 21
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.3.3.1' }
    answer: { action: no-error, level: must, section: '3.3.3.1' }

  - id: err/code-19
    about: 'Error Code 0x19 is not used in this protocol.'
    valid: false
    hex: |
      01000000 00000010
      000c0008 00000019
    message: ERR
    parameters:
      errorCode: 25
    defect: { kind: value, offset: 12, parameter: errorCode, section: '3.3.3.1' }
    answer: { action: no-error, level: must, section: '3.3.3.1' }

  - id: ntfy/status-1-1
    about: 'Status Type 1 with Status Information 1 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00010001
    message: NTFY
    parameters:
      status: 65537
    defect: { kind: value, offset: 12, parameter: status, section: '3.3.3.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: ntfy/status-1-5
    about: 'Status Type 1 with Status Information 5 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00010005
    message: NTFY
    parameters:
      status: 65541
    defect: { kind: value, offset: 12, parameter: status, section: '3.3.3.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: ntfy/status-2-4
    about: 'Status Type 2 with Status Information 4 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00020004
    message: NTFY
    parameters:
      status: 131076
    defect: { kind: value, offset: 12, parameter: status, section: '3.3.3.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: ntfy/status-3-1
    about: 'Status Type 3 with Status Information 1 is not defined.'
    valid: false
    hex: |
      01000001 00000010
      000d0008 00030001
    message: NTFY
    parameters:
      status: 196609
    defect: { kind: value, offset: 12, parameter: status, section: '3.3.3.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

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

  - id: reg-req/full
    about: 'Registration Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000a01 00000024
      0309001c
        030a0008 00000001
        030b0008 00000123
        030c0008 00000456
    message: REG_REQ
    parameters:
      linkKey: [{ localKeyId: 1, sdtId: 291, sdlId: 1110 }]

  - id: reg-req/link-key-overruns
    about: 'The length of Link Key runs past the end of what holds it.'
    valid: false
    hex: |
      01000a01 00000024
      03090400
        030a0008 00000001
        030b0008 00000123
        030c0008 00000456
    message: REG_REQ
    defect: { kind: parameter-length, offset: 10, parameter: linkKey, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: reg-req/link-key-no-local-lk-identifier
    about: 'Link Key without its mandatory Local-LK-Identifier.'
    valid: false
    hex: |
      01000a01 0000001c
      03090014
        030b0008 00000123
        030c0008 00000456
    message: REG_REQ
    parameters:
      linkKey: [{ sdtId: 291, sdlId: 1110 }]
    defect: { kind: missing-parameter, offset: 8, parameter: localKeyId, section: '3.3.4.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.3.3.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/link-key-no-sdt-identifier
    about: 'Link Key without its mandatory SDT Identifier.'
    valid: false
    hex: |
      01000a01 0000001c
      03090014
        030a0008 00000001
        030c0008 00000456
    message: REG_REQ
    parameters:
      linkKey: [{ localKeyId: 1, sdlId: 1110 }]
    defect: { kind: missing-parameter, offset: 8, parameter: sdtId, section: '3.3.4.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.3.3.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/link-key-no-sdl-identifier
    about: 'Link Key without its mandatory SDL Identifier.'
    valid: false
    hex: |
      01000a01 0000001c
      03090014
        030a0008 00000001
        030b0008 00000123
    message: REG_REQ
    parameters:
      linkKey: [{ localKeyId: 1, sdtId: 291 }]
    defect: { kind: missing-parameter, offset: 8, parameter: sdlId, section: '3.3.4.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.3.3.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/local-lk-identifier-size
    about: 'Local-LK-Identifier has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000a01 00000024
      0309001c
        030a0006 00000000
        030b0008 00000123
        030c0008 00000456
    message: REG_REQ
    defect: { kind: value-length, offset: 14, parameter: localKeyId, section: '3.3.4.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.3.3.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/sdt-identifier-size
    about: 'SDT Identifier has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000a01 00000024
      0309001c
        030a0008 00000001
        030b0006 00000000
        030c0008 00000456
    message: REG_REQ
    defect: { kind: value-length, offset: 22, parameter: sdtId, section: '3.3.4.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.3.3.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/sdl-identifier-size
    about: 'SDL Identifier has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000a01 00000024
      0309001c
        030a0008 00000001
        030b0008 00000123
        030c0006 00000000
    message: REG_REQ
    defect: { kind: value-length, offset: 30, parameter: sdlId, section: '3.3.4.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.3.3.1) or a failed Registration Result (4.4.1).' }

  - id: reg-req/no-link-key
    about: 'Registration Request without its mandatory Link Key.'
    valid: false
    hex: |
      01000a01 00000008
    message: REG_REQ
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: linkKey, section: '3.3.4.1' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: reg-req/two-keys
    about: 'Two Link Keys.'
    valid: true
    hex: |
      01000a01 00000040
      0309001c
        030a0008 00000001
        030b0008 00000001
        030c0008 00000002
      0309001c
        030a0008 00000002
        030b0008 00000003
        030c0008 00000004
    message: REG_REQ
    parameters:
      linkKey: [{ localKeyId: 1, sdtId: 1, sdlId: 2 }, { localKeyId: 2, sdtId: 3, sdlId: 4 }]

  - id: reg-req/sdt-reserved
    about: 'The upper half of the SDT Identifier is not 0.'
    valid: false
    hex: |
      01000a01 00000024
      0309001c
        030a0008 00000001
        030b0008 00010001
        030c0008 00000002
    message: REG_REQ
    defect: { kind: reserved-bits, offset: 24, parameter: sdtId, section: '3.3.4.1' }
    answer: { action: open, why: 'A faulty key may draw an Error (3.3.3.1) or a failed Registration Result (4.4.1).' }

  - id: reg-rsp/full
    about: 'Registration Response with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000a02 00000024
      030d001c
        030a0008 00000001
        030e0008 00000000
        00010008 00000001
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 0, interfaceId: [1] }]

  - id: reg-rsp/registration-result-overruns
    about: 'The length of Registration Result runs past the end of what holds it.'
    valid: false
    hex: |
      01000a02 00000024
      030d0400
        030a0008 00000001
        030e0008 00000000
        00010008 00000001
    message: REG_RSP
    defect: { kind: parameter-length, offset: 10, parameter: registrationResult, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: reg-rsp/registration-result-no-local-lk-identifier
    about: 'Registration Result without its mandatory Local-LK-Identifier.'
    valid: false
    hex: |
      01000a02 0000001c
      030d0014
        030e0008 00000000
        00010008 00000001
    message: REG_RSP
    parameters:
      registrationResult: [{ registrationStatus: 0, interfaceId: [1] }]
    defect: { kind: missing-parameter, offset: 8, parameter: localKeyId, section: '3.3.4.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: reg-rsp/registration-result-no-registration-status
    about: 'Registration Result without its mandatory Registration Status.'
    valid: false
    hex: |
      01000a02 0000001c
      030d0014
        030a0008 00000001
        00010008 00000001
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, interfaceId: [1] }]
    defect: { kind: missing-parameter, offset: 8, parameter: registrationStatus, section: '3.3.4.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: reg-rsp/registration-result-no-interface-identifier
    about: 'Registration Result without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000a02 0000001c
      030d0014
        030a0008 00000001
        030e0008 00000000
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 0 }]
    defect: { kind: missing-parameter, offset: 8, parameter: interfaceId, section: '3.3.4.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: reg-rsp/registration-status-size
    about: 'Registration Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000a02 00000024
      030d001c
        030a0008 00000001
        030e0006 00000000
        00010008 00000001
    message: REG_RSP
    defect: { kind: value-length, offset: 22, parameter: registrationStatus, section: '3.3.4.2' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: reg-rsp/no-registration-result
    about: 'Registration Response without its mandatory Registration Result.'
    valid: false
    hex: |
      01000a02 00000008
    message: REG_RSP
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: registrationResult, section: '3.3.4.2' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: reg-rsp/two-results
    about: 'A success with a text identifier, and the last failure status.'
    valid: true
    hex: |
      01000a02 00000044
      030d0020
        030a0008 00000001
        030e0008 00000000
        0003000a 6c696e6b 2d610000
      030d001c
        030a0008 00000002
        030e0008 00000008
        00010008 00000000
    message: REG_RSP
    parameters:
      registrationResult:
        [
          { localKeyId: 1, registrationStatus: 0, interfaceText: ['link-a'] },
          { localKeyId: 2, registrationStatus: 8, interfaceId: [0] },
        ]

  - id: reg-rsp/inner-padding-uncounted
    about: 'RFC 3331 does not make a length count the padding of a last subparameter.'
    valid: true
    hex: |
      01000a02 00000028
      030d001e
        030a0008 00000001
        030e0008 00000000
        0003000a 6c696e6b 2d61
      0000
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 0, interfaceText: ['link-a'] }]
    canonical: false

  - id: reg-rsp/status-9
    about: 'Registration Status 9 is not defined.'
    valid: false
    hex: |
      01000a02 00000024
      030d001c
        030a0008 00000001
        030e0008 00000009
        00010008 00000000
    message: REG_RSP
    parameters:
      registrationResult: [{ localKeyId: 1, registrationStatus: 9, interfaceId: [0] }]
    defect: { kind: value, offset: 24, parameter: registrationStatus, section: '3.3.4.2' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }

  - id: dereg-req/full
    about: 'De-Registration Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000a03 00000010
      00010008 00000001
    message: DEREG_REQ
    parameters:
      interfaceId: [1]

  - id: dereg-req/no-interface-identifier
    about: 'De-Registration Request without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000a03 00000008
    message: DEREG_REQ
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: interfaceId, section: '3.3.4.3' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: dereg-req/two-identifiers
    about: 'Each identifier has a parameter of its own.'
    valid: true
    hex: |
      01000a03 00000018
      00010008 00000001
      00010008 00000002
    message: DEREG_REQ
    parameters:
      interfaceId: [1, 2]

  - id: dereg-req/list
    about: 'Two identifiers in one parameter.'
    valid: false
    hex: |
      01000a03 00000014
      0001000c 00000001 00000002
    message: DEREG_REQ
    defect: { kind: value-length, offset: 10, parameter: interfaceId, section: '3.3.4.3' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: dereg-rsp/full
    about: 'De-Registration Response with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000a04 0000001c
      030f0014
        00010008 00000001
        03100008 00000004
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ interfaceId: [1], deregistrationStatus: 4 }]

  - id: dereg-rsp/de-registration-result-overruns
    about: 'The length of De-Registration Result runs past the end of what holds it.'
    valid: false
    hex: |
      01000a04 0000001c
      030f0400
        00010008 00000001
        03100008 00000004
    message: DEREG_RSP
    defect: { kind: parameter-length, offset: 10, parameter: deregistrationResult, section: '3.1.6' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: dereg-rsp/de-registration-result-no-interface-identifier
    about: 'De-Registration Result without its mandatory Interface Identifier.'
    valid: false
    hex: |
      01000a04 00000014
      030f000c
        03100008 00000004
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ deregistrationStatus: 4 }]
    defect: { kind: missing-parameter, offset: 8, parameter: interfaceId, section: '3.3.4.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: dereg-rsp/de-registration-result-no-de-registration-status
    about: 'De-Registration Result without its mandatory De-Registration Status.'
    valid: false
    hex: |
      01000a04 00000014
      030f000c
        00010008 00000001
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ interfaceId: [1] }]
    defect: { kind: missing-parameter, offset: 8, parameter: deregistrationStatus, section: '3.3.4.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: dereg-rsp/de-registration-status-size
    about: 'De-Registration Status has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000a04 0000001c
      030f0014
        00010008 00000001
        03100006 00000000
    message: DEREG_RSP
    defect: { kind: value-length, offset: 22, parameter: deregistrationStatus, section: '3.3.4.4' }
    answer: { action: error, codes: [0x12], level: should, section: '3.3.3.1' }

  - id: dereg-rsp/no-de-registration-result
    about: 'De-Registration Response without its mandatory De-Registration Result.'
    valid: false
    hex: |
      01000a04 00000008
    message: DEREG_RSP
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: deregistrationResult, section: '3.3.4.4' }
    answer: { action: error, codes: [0x16], level: should, section: '3.3.3.1' }

  - id: dereg-rsp/status-5
    about: 'De-Registration Status 5 is not defined.'
    valid: false
    hex: |
      01000a04 0000001c
      030f0014
        00010008 00000001
        03100008 00000005
    message: DEREG_RSP
    parameters:
      deregistrationResult: [{ interfaceId: [1], deregistrationStatus: 5 }]
    defect: { kind: value, offset: 24, parameter: deregistrationStatus, section: '3.3.4.4' }
    answer: { action: error, codes: [0x11], level: must, section: '3.3.3.1' }
