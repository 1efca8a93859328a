# The format is described in README.md.
format: 1
protocol: m3ua-draft06
source: draft-ietf-sigtran-m3ua-06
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
      01000301 00000014
      00040009 6173702d 37000000
    message: ASPUP
    parameters:
      infoString: 'asp-7'

  - id: aspup/info-string-overruns
    about: 'The length of INFO String runs past the end of what holds it.'
    valid: false
    hex: |
      01000301 00000014
      00040400 6173702d 37000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspup/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000301 00000014
      00040003 6173702d 37000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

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
      0004000a 5afc7269 63680000
    message: ASPUP_ACK
    parameters:
      infoString: 'Zürich'

  - id: aspup-ack/length-under-4
    about: 'INFO String has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000304 00000014
      00040003 5afc7269 63680000
    message: ASPUP_ACK
    defect: { kind: parameter-length, offset: 10, parameter: infoString, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspdn/least
    about: 'ASP Down with only what it must hold.'
    valid: true
    hex: |
      01000302 00000010
      000a0008 00000001
    message: ASPDN
    parameters:
      reason: 1

  - id: aspdn/full
    about: 'ASP Down with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000302 00000018
      000a0008 00000001
      00040007 62796500
    message: ASPDN
    parameters:
      reason: 1
      infoString: 'bye'

  - id: aspdn/reason-size
    about: 'Reason has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000302 00000010
      000a0006 00000000
    message: ASPDN
    defect: { kind: value-length, offset: 10, parameter: reason, section: '3.5.3' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspdn/no-reason
    about: 'ASP Down without its mandatory Reason.'
    valid: false
    hex: |
      01000302 00000008
    message: ASPDN
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: reason, section: '3.5.3' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspdn-ack/least
    about: 'ASP Down Ack with only what it must hold.'
    valid: true
    hex: |
      01000305 00000010
      000a0008 00000002
    message: ASPDN_ACK
    parameters:
      reason: 2

  - id: aspdn-ack/full
    about: 'ASP Down Ack with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000305 0000001c
      000a0008 00000002
      0004000a 6c6f636b 65640000
    message: ASPDN_ACK
    parameters:
      reason: 2
      infoString: 'locked'

  - id: aspdn-ack/no-reason
    about: 'ASP Down Ack without its mandatory Reason.'
    valid: false
    hex: |
      01000305 00000008
    message: ASPDN_ACK
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: reason, section: '3.5.4' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspdn/reason-3
    about: 'Reason 3 is not defined.'
    valid: false
    hex: |
      01000302 00000010
      000a0008 00000003
    message: ASPDN
    parameters:
      reason: 3
    defect: { kind: value, offset: 12, parameter: reason, section: '3.5.3' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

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
      01000303 00000010
      00080008 70696e67
    message: BEAT
    parameters:
      heartbeatData: '70696e67'

  - id: beat/heartbeat-data-overruns
    about: 'The length of Heartbeat Data runs past the end of what holds it.'
    valid: false
    hex: |
      01000303 00000010
      00080400 70696e67
    message: BEAT
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: beat/length-under-4
    about: 'Heartbeat Data has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000303 00000010
      00080003 70696e67
    message: BEAT
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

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
      01000306 00000010
      00080008 70696e67
    message: BEAT_ACK
    parameters:
      heartbeatData: '70696e67'

  - id: beat-ack/length-under-4
    about: 'Heartbeat Data has a length of 3, less than its own tag and length.'
    valid: false
    hex: |
      01000306 00000010
      00080003 70696e67
    message: BEAT_ACK
    defect: { kind: parameter-length, offset: 10, parameter: heartbeatData, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: header/short
    about: 'Five octets, fewer than the common header.'
    valid: false
    hex: |
      01000301 00
    defect: { kind: short-header, offset: 0, section: '3.1.4' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspup/version-2
    about: 'Version 2.'
    valid: false
    hex: |
      02000301 00000008
    message: ASPUP
    defect: { kind: version, offset: 0, section: '3.1.1' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspup/reserved-octet
    about: 'The second octet of the header is not 0.'
    valid: false
    hex: |
      01ff0301 00000008
    message: ASPUP
    parameters: {}
    canonical: false
    defect: { kind: reserved, offset: 1, section: '3.1.3' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: header/class-99
    about: 'A reserved message class.'
    valid: false
    hex: |
      01006301 00000008
    defect: { kind: class, offset: 2, section: '3.1.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: header/class-5
    about: 'The message class of another adaptation layer.'
    valid: false
    hex: |
      01000501 00000008
    defect: { kind: class, offset: 2, section: '3.1.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: header/type-0
    about: 'Type 0 is reserved in the ASPSM class.'
    valid: false
    hex: |
      01000300 00000008
    defect: { kind: type, offset: 3, section: '3.1.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: header/type-7
    about: 'Type 7 is reserved in the ASPSM class.'
    valid: false
    hex: |
      01000307 00000008
    defect: { kind: type, offset: 3, section: '3.1.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspup/message-length-long
    about: 'The Message Length is 4 more than the message.'
    valid: false
    hex: |
      01000301 00000014
      00040008 61626364
    message: ASPUP
    defect: { kind: message-length, offset: 4, section: '3.1.4' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspup/message-length-short
    about: 'The Message Length is 4 less than the message.'
    valid: false
    hex: |
      01000301 0000000c
      00040008 61626364
    message: ASPUP
    defect: { kind: message-length, offset: 4, section: '3.1.4' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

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
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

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
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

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
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspup/padding-surplus
    about: 'Seven octets of padding.'
    valid: false
    hex: |
      01000301 00000018
      00040009 61626364 65000000
      00000000
    message: ASPUP
    defect: { kind: parameter-length, offset: 20, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspup/unknown-tag
    about: 'A parameter with the reserved tag 0x7777.'
    valid: false
    hex: |
      01000301 00000010
      77770008 00000001
    message: ASPUP
    defect: { kind: unknown-parameter, offset: 8, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: aspup/info-twice
    about: 'Two INFO Strings.'
    valid: false
    hex: |
      01000301 00000018
      00040005 61000000
      00040005 62000000
    message: ASPUP
    defect: { kind: repeated-parameter, offset: 16, parameter: infoString, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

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
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: beat/padding-3
    about: 'Heartbeat Data of length 1, padded to a word.'
    valid: true
    hex: |
      01000303 00000010
      00080005 01000000
    message: BEAT
    parameters:
      heartbeatData: '01'

  - id: beat/padding-2
    about: 'Heartbeat Data of length 2, padded to a word.'
    valid: true
    hex: |
      01000303 00000010
      00080006 01020000
    message: BEAT
    parameters:
      heartbeatData: '0102'

  - id: beat/padding-1
    about: 'Heartbeat Data of length 3, padded to a word.'
    valid: true
    hex: |
      01000303 00000010
      00080007 01020300
    message: BEAT
    parameters:
      heartbeatData: '010203'

  - id: beat/padding-0
    about: 'Heartbeat Data of length 4, padded to a word.'
    valid: true
    hex: |
      01000303 00000010
      00080008 01020304
    message: BEAT
    parameters:
      heartbeatData: '01020304'

  - id: data/least
    about: 'Payload Data with only what it must hold.'
    valid: true
    hex: |
      01000101 00000018
      0002000d 85ba402e 502a0010 00000000
    message: DATA
    parameters:
      data: '85ba402e502a001000'

  - id: data/full
    about: 'Payload Data with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000101 00000020
      00010008 0000000a
      0002000d 85ba402e 502a0010 00000000
    message: DATA
    parameters:
      networkAppearance: 10
      data: '85ba402e502a001000'

  - id: data/network-appearance-size
    about: 'Network Appearance has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000101 00000020
      00010006 00000000
      0002000d 85ba402e 502a0010 00000000
    message: DATA
    defect: { kind: value-length, offset: 10, parameter: networkAppearance, section: '3.3.1' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: data/protocol-data-1-overruns
    about: 'The length of Protocol Data 1 runs past the end of what holds it.'
    valid: false
    hex: |
      01000101 00000018
      00020400 85ba402e 502a0010 00000000
    message: DATA
    defect: { kind: parameter-length, offset: 10, parameter: data, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: data/no-protocol-data-1
    about: 'Payload Data without its mandatory Protocol Data 1.'
    valid: false
    hex: |
      01000101 00000008
    message: DATA
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: data, section: '3.3.1' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: data/length-indicator
    about: 'Protocol Data 2 starts with the Length Indicator.'
    valid: true
    hex: |
      01000101 00000018
      0003000e 0985ba40 2e502a00 10000000
    message: DATA
    parameters:
      ttcData: '0985ba402e502a001000'

  - id: data/protocol-data-2-overruns
    about: 'The length of Protocol Data 2 runs past the end of what holds it.'
    valid: false
    hex: |
      01000101 00000018
      00030400 0985ba40 2e502a00 10000000
    message: DATA
    defect: { kind: parameter-length, offset: 10, parameter: ttcData, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: data/no-label
    about: 'Protocol Data too short for an SIO and a routing label.'
    valid: false
    hex: |
      01000101 00000010
      00020007 85ba4000
    message: DATA
    defect: { kind: value-length, offset: 10, parameter: data, section: '3.3.1' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: data/both-forms
    about: 'Both forms of Protocol Data.'
    valid: false
    hex: |
      01000101 00000028
      0002000d 85ba402e 502a0010 00000000
      0003000e 0985ba40 2e502a00 10000000
    message: DATA
    defect: { kind: repeated-parameter, offset: 24, parameter: ttcData, section: '3.3.1' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: data/network-appearance-late
    about: 'The Network Appearance is not the first parameter.'
    valid: false
    hex: |
      01000101 00000020
      0002000d 85ba402e 502a0010 00000000
      00010008 0000000a
    message: DATA
    defect: { kind: order, offset: 24, parameter: networkAppearance, section: '3.3.1' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: duna/least
    about: 'Destination Unavailable with only what it must hold.'
    valid: true
    hex: |
      01000201 00000010
      00050008 00000809
    message: DUNA
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: duna/full
    about: 'Destination Unavailable with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000201 00000024
      00010008 0000000a
      00050008 00000809
      00040009 726f7574 65000000
    message: DUNA
    parameters:
      networkAppearance: 10
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      infoString: 'route'

  - id: duna/affected-destinations-size
    about: 'Affected Destinations has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000201 00000010
      00050006 00000000
    message: DUNA
    defect: { kind: value-length, offset: 10, parameter: affectedPointCode, section: '3.4.1' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: duna/no-affected-destinations
    about: 'Destination Unavailable without its mandatory Affected Destinations.'
    valid: false
    hex: |
      01000201 00000008
    message: DUNA
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.1' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: dava/least
    about: 'Destination Available with only what it must hold.'
    valid: true
    hex: |
      01000202 00000010
      00050008 00000809
    message: DAVA
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: dava/full
    about: 'Destination Available with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000202 00000024
      00010008 0000000a
      00050008 00000809
      00040009 726f7574 65000000
    message: DAVA
    parameters:
      networkAppearance: 10
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      infoString: 'route'

  - id: dava/no-affected-destinations
    about: 'Destination Available without its mandatory Affected Destinations.'
    valid: false
    hex: |
      01000202 00000008
    message: DAVA
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: daud/least
    about: 'Destination State Audit with only what it must hold.'
    valid: true
    hex: |
      01000203 00000010
      00050008 00000809
    message: DAUD
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: daud/full
    about: 'Destination State Audit with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000203 00000024
      00010008 0000000a
      00050008 00000809
      00040009 726f7574 65000000
    message: DAUD
    parameters:
      networkAppearance: 10
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      infoString: 'route'

  - id: daud/no-affected-destinations
    about: 'Destination State Audit without its mandatory Affected Destinations.'
    valid: false
    hex: |
      01000203 00000008
    message: DAUD
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.3' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: drst/least
    about: 'Destination Restricted with only what it must hold.'
    valid: true
    hex: |
      01000206 00000010
      00050008 00000809
    message: DRST
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: drst/full
    about: 'Destination Restricted with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000206 00000024
      00010008 0000000a
      00050008 00000809
      00040009 726f7574 65000000
    message: DRST
    parameters:
      networkAppearance: 10
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      infoString: 'route'

  - id: drst/no-affected-destinations
    about: 'Destination Restricted without its mandatory Affected Destinations.'
    valid: false
    hex: |
      01000206 00000008
    message: DRST
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.6' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: duna/sixteen
    about: 'The most destinations that one message holds.'
    valid: true
    hex: |
      01000201 0000004c
      00050044 00000000 00000001 00000002 00000003 00000004 00000005 00000006
        00000007 00000008 00000009 0000000a 0000000b 0000000c 0000000d 0000000e
        0000000f
    message: DUNA
    parameters:
      affectedPointCode:
        [
          { mask: 0, pointCode: 0 },
          { mask: 0, pointCode: 1 },
          { mask: 0, pointCode: 2 },
          { mask: 0, pointCode: 3 },
          { mask: 0, pointCode: 4 },
          { mask: 0, pointCode: 5 },
          { mask: 0, pointCode: 6 },
          { mask: 0, pointCode: 7 },
          { mask: 0, pointCode: 8 },
          { mask: 0, pointCode: 9 },
          { mask: 0, pointCode: 10 },
          { mask: 0, pointCode: 11 },
          { mask: 0, pointCode: 12 },
          { mask: 0, pointCode: 13 },
          { mask: 0, pointCode: 14 },
          { mask: 0, pointCode: 15 },
        ]

  - id: duna/seventeen
    about: 'One destination too many.'
    valid: false
    hex: |
      01000201 00000050
      00050048 00000000 00000001 00000002 00000003 00000004 00000005 00000006
        00000007 00000008 00000009 0000000a 0000000b 0000000c 0000000d 0000000e
        0000000f 00000010
    message: DUNA
    defect: { kind: value-length, offset: 8, parameter: affectedPointCode, section: '3.4.1' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: scon/least
    about: 'SS7 Network Congestion with only what it must hold.'
    valid: true
    hex: |
      01000204 00000010
      00050008 00000809
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]

  - id: scon/full
    about: 'SS7 Network Congestion with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000204 00000030
      00010008 0000000a
      00050008 00000809
      000f0008 000000b9
      000e0008 00000002
      00040008 62757379
    message: SCON
    parameters:
      networkAppearance: 10
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      concernedDestination: 185
      congestionLevel: 2
      infoString: 'busy'

  - id: scon/concerned-destination-size
    about: 'Concerned Destination has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000204 00000018
      00050008 00000809
      000f0006 00000000
    message: SCON
    defect: { kind: value-length, offset: 18, parameter: concernedDestination, section: '3.4.4' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: scon/congestion-indications-size
    about: 'Congestion Indications has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000204 00000018
      00050008 00000809
      000e0006 00000000
    message: SCON
    defect: { kind: value-length, offset: 18, parameter: congestionLevel, section: '3.4.4' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: scon/no-affected-destinations
    about: 'SS7 Network Congestion without its mandatory Affected Destinations.'
    valid: false
    hex: |
      01000204 00000008
    message: SCON
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.4' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: scon/level-4
    about: 'Congestion Level 4 is not defined.'
    valid: false
    hex: |
      01000204 00000018
      00050008 00000001
      000e0008 00000004
    message: SCON
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 1 }]
      congestionLevel: 4
    defect: { kind: value, offset: 23, parameter: congestionLevel, section: '3.4.4' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: dupu/least
    about: 'Destination User Part Unavailable with only what it must hold.'
    valid: true
    hex: |
      01000205 00000018
      00050008 00000809
      00090008 00010005
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      userCause: { cause: 1, user: 5 }

  - id: dupu/full
    about: 'Destination User Part Unavailable with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000205 0000002c
      00010008 0000000a
      00050008 00000809
      00090008 00010005
      0004000b 6e6f2069 73757000
    message: DUPU
    parameters:
      networkAppearance: 10
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
      userCause: { cause: 1, user: 5 }
      infoString: 'no isup'

  - id: dupu/user-cause-size
    about: 'User/Cause has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000205 00000018
      00050008 00000809
      00090006 00010000
    message: DUPU
    defect: { kind: value-length, offset: 18, parameter: userCause, section: '3.4.5' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: dupu/no-affected-destinations
    about: 'Destination User Part Unavailable without its mandatory Affected Destinations.'
    valid: false
    hex: |
      01000205 00000010
      00090008 00010005
    message: DUPU
    parameters:
      userCause: { cause: 1, user: 5 }
    defect: { kind: missing-parameter, offset: 0, parameter: affectedPointCode, section: '3.4.5' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: dupu/no-user-cause
    about: 'Destination User Part Unavailable without its mandatory User/Cause.'
    valid: false
    hex: |
      01000205 00000010
      00050008 00000809
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 0, pointCode: 2057 }]
    defect: { kind: missing-parameter, offset: 0, parameter: userCause, section: '3.4.5' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: dupu/mask
    about: 'The Mask is not 0.'
    valid: false
    hex: |
      01000205 00000018
      00050008 03000808
      00090008 00010005
    message: DUPU
    parameters:
      affectedPointCode: [{ mask: 3, pointCode: 2056 }]
      userCause: { cause: 1, user: 5 }
    defect: { kind: value, offset: 8, parameter: affectedPointCode, section: '3.4.5' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/least
    about: 'Registration Request with only what it must hold.'
    valid: true
    hex: |
      01000901 0000001c
      00100014
        00130008 00000001
        00140008 000000ba
    message: REG_REQ
    parameters:
      routingKey: [{ localKeyId: 1, destinationPointCode: { mask: 0, pointCode: 186 } }]

  - id: reg-req/full
    about: 'Registration Request with its parameters in the order of the diagram.'
    valid: true
    hex: |
      01000901 0000002c
      00100024
        00130008 00000001
        00140008 000000ba
        00010008 0000000a
        00150006 03050000
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            destinationPointCode: { mask: 0, pointCode: 186 },
            networkAppearance: 10,
            serviceIndicators: [3, 5],
          },
        ]

  - id: reg-req/routing-key-overruns
    about: 'The length of Routing Key runs past the end of what holds it.'
    valid: false
    hex: |
      01000901 0000002c
      00100400
        00130008 00000001
        00140008 000000ba
        00010008 0000000a
        00150006 03050000
    message: REG_REQ
    defect: { kind: parameter-length, offset: 10, parameter: routingKey, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/routing-key-no-local-rk-identifier
    about: 'Routing Key without its mandatory Local-RK-Identifier.'
    valid: false
    hex: |
      01000901 00000024
      0010001c
        00140008 000000ba
        00010008 0000000a
        00150006 03050000
    message: REG_REQ
    parameters:
      routingKey:
        [{ destinationPointCode: { mask: 0, pointCode: 186 }, networkAppearance: 10, serviceIndicators: [3, 5] }]
    defect: { kind: missing-parameter, offset: 8, parameter: localKeyId, section: '3.5.5' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/routing-key-no-destination-point-code
    about: 'Routing Key without its mandatory Destination Point Code.'
    valid: false
    hex: |
      01000901 00000024
      0010001c
        00130008 00000001
        00010008 0000000a
        00150006 03050000
    message: REG_REQ
    parameters:
      routingKey: [{ localKeyId: 1, networkAppearance: 10, serviceIndicators: [3, 5] }]
    defect: { kind: missing-parameter, offset: 8, parameter: destinationPointCode, section: '3.5.5' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/local-rk-identifier-size
    about: 'Local-RK-Identifier has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000901 0000002c
      00100024
        00130006 00000000
        00140008 000000ba
        00010008 0000000a
        00150006 03050000
    message: REG_REQ
    defect: { kind: value-length, offset: 14, parameter: localKeyId, section: '3.5.5' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/destination-point-code-size
    about: 'Destination Point Code has a value of 2 octets, a size that it cannot have.'
    valid: false
    hex: |
      01000901 0000002c
      00100024
        00130008 00000001
        00140006 00000000
        00010008 0000000a
        00150006 03050000
    message: REG_REQ
    defect: { kind: value-length, offset: 22, parameter: destinationPointCode, section: '3.5.5' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/service-indicators-overruns
    about: 'The length of Service Indicators runs past the end of what holds it.'
    valid: false
    hex: |
      01000901 0000002c
      00100024
        00130008 00000001
        00140008 000000ba
        00010008 0000000a
        00150400 03050000
    message: REG_REQ
    defect: { kind: parameter-length, offset: 38, parameter: serviceIndicators, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/no-routing-key
    about: 'Registration Request without its mandatory Routing Key.'
    valid: false
    hex: |
      01000901 00000008
    message: REG_REQ
    parameters: {}
    defect: { kind: missing-parameter, offset: 0, parameter: routingKey, section: '3.5.5' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/opaque-parts
    about: 'Three parts of a key that are known by tag only: their values here are arbitrary.'
    valid: true
    hex: |
      01000901 00000038
      00100030
        00130008 00000001
        00140008 000000ba
        00160006 06070000
        00170008 000000b9
        0018000c 000000b9 0001001f
    message: REG_REQ
    parameters:
      routingKey:
        [
          {
            localKeyId: 1,
            destinationPointCode: { mask: 0, pointCode: 186 },
            subsystemNumbers: '0607',
            originatingPointCodeList: '000000b9',
            circuitRanges: '000000b90001001f',
          },
        ]

  - id: reg-req/subsystem-numbers-overruns
    about: 'The length of Subsystem Numbers runs past the end of what holds it.'
    valid: false
    hex: |
      01000901 00000038
      00100030
        00130008 00000001
        00140008 000000ba
        00160400 06070000
        00170008 000000b9
        0018000c 000000b9 0001001f
    message: REG_REQ
    defect: { kind: parameter-length, offset: 30, parameter: subsystemNumbers, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/originating-point-code-list-overruns
    about: 'The length of Originating Point Code List runs past the end of what holds it.'
    valid: false
    hex: |
      01000901 00000038
      00100030
        00130008 00000001
        00140008 000000ba
        00160006 06070000
        00170400 000000b9
        0018000c 000000b9 0001001f
    message: REG_REQ
    defect: { kind: parameter-length, offset: 38, parameter: originatingPointCodeList, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }

  - id: reg-req/circuit-range-overruns
    about: 'The length of Circuit Range runs past the end of what holds it.'
    valid: false
    hex: |
      01000901 00000038
      00100030
        00130008 00000001
        00140008 000000ba
        00160006 06070000
        00170008 000000b9
        00180400 000000b9 0001001f
    message: REG_REQ
    defect: { kind: parameter-length, offset: 46, parameter: circuitRanges, section: '3.2' }
    answer: { action: open, why: 'The error procedures of the draft are not covered.' }
