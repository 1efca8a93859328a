# Data, Data Acknowledge, and what holds of every MAUP message.

maup-names-its-link:
  text: The M2UA header of a MAUP message carries the Interface Identifier of the link that the message is about.
  level: must
  section: 4.1.1 p58.12 keyword

pdu-within-mtp3-limit:
  text: Protocol Data is no longer than an MTP3 message, and a message no longer than that and its headers (3.1.5).
  level: must
  section: 3.3.1.1 p24.4 keyword
  everyMessage: true

ttc-data-begins-with-li:
  text: In the TTC variant, Protocol Data has its own tag and begins with the Length Indicator octet.
  level: must
  section: 3.3.1.1 p24.3

data-ack-sent:
  text: Data with a Correlation Id is answered with a Data Acknowledge.
  level: must
  section: 3.3.1.2 p25.2 keyword

data-ack-echoes-id:
  text: A Data Acknowledge carries the Correlation Id of the Data that it acknowledges.
  level: must
  section: 3.3.1.2 p24.6

data-ack-only-for-correlation-id:
  text: No Data Acknowledge is sent for Data without a Correlation Id.
  level: must
  section: 3.3.1.2 p25.2 keyword

correlation-id-unique:
  text: A Correlation Id identifies one MSU within an AS.
  level: must
  roles: [sgp]
  section: 3.3.1.1 p23.9

data-only-to-active-asp:
  text: Data is routed by the states of the ASPs. None goes to an ASP before its ASP Active, or after its ASP Inactive Ack (4.3.4.4).
  level: must
  roles: [sgp]
  section: 1.5.1 p9.11

maup-while-inactive-refused:
  text: An inactive ASP answers a MAUP message with an Error "Unexpected Message".
  level: should
  roles: [asp]
  section: 3.3.3.1 p46.4

link-keeps-its-stream:
  text: The MAUP messages of a link go on the stream that belongs to it. Data may be spread by SLS, and congestion reports may have a stream of their own.
  level: should
  section: 4.1.1 p58.12 keyword

asptm-follows-traffic-stream:
  text: An ASPTM message is sent on the stream that carries the traffic which it is about, and so not on stream 0.
  level: should
  section: 4.2.1 p60.9 keyword

m2ua-management-sequenced:
  text: Management messages other than heartbeats are sent with ordered delivery.
  level: should
  section: 4.2.1 p60.9 keyword
  everyMessage: true
