# Connection-oriented transfer. These bind a node that claims protocol class 2 or 3, or shows that it has one.

connection-request-answered:
  text: A Connection Request is acknowledged or refused. A node without connections answers with an Error instead.
  level: must
  section: 3.3.4 p32.2

connection-answer-has-address:
  text: The answer to a Connection Request that had a Source Address has a Destination Address.
  level: should
  section: 3.3.4 p33.3

references-name-the-connection:
  text: A message of a connection carries, as its destination, the reference that its receiver allocated, and as its source the sender's own.
  level: must
  section: 3.10.5 p81.9

references-are-distinct:
  text: Each connection that is open has a reference of its own.
  level: should
  section: 3.10.4 p81.6 reading

connection-follows-user:
  text: The user's requests to connect, send, reset and disconnect become CORE, CODT, RESRE and RELRE.
  level: should
  section: 1.6.1 p14.9 reading

connection-data-reaches-user:
  text: Data on a connection, ordinary or expedited, is passed on to the user.
  level: must
  section: 3.3.1 p27.5

sequence-number-marks-ordinary-data:
  text: A CODT has a Sequence Number if it carries ordinary data, and none if it carries expedited data.
  level: must
  section: 3.3.1 p28.4 keyword

more-data-indicated:
  text: The more-data bit of a CODT says whether the next one continues its message.
  level: must
  roles: [sgp]
  section: 3.10.7 p82.10

connection-keeps-its-stream:
  text: The data of one connection goes on one stream, in order.
  level: must
  section: 1.5.4 p13.11

release-completed:
  text: A Release Request is answered with Release Complete.
  level: must
  section: 3.3.7 p37.2

reset-confirmed:
  text: A Reset Request is answered with Reset Confirm.
  level: must
  section: 3.3.9 p39.2

reset-restarts-numbering:
  text: After a reset, sequence numbers start again.
  level: must
  section: 3.3.8 p38.2

data-numbered-in-sequence:
  text: In class 3, each CODT of ordinary data has the next sequence number.
  level: must
  section: 3.10.7 p82.10

data-acknowledged:
  text: In class 3, ordinary data is acknowledged, by a CODA or in a CODT, so that the sender's window moves on.
  level: must
  section: 3.3.2 p29.4

expedited-data-acknowledged:
  text: Expedited data is acknowledged by a CODA that has no Receive Sequence Number.
  level: must
  section: 3.3.2 p29.8

acknowledgement-only-in-class-3:
  text: CODA is used in protocol class 3 only.
  level: must
  section: 3.3.2 p29.4

credit-limits-data:
  text: In class 3, no more data is outstanding than the peer's credit allows, and the rest follows when it is acknowledged.
  level: should
  section: 1.4.2 p10.4 reading

missequencing-detected:
  text: In class 3, data that is lost or out of sequence is detected.
  level: must
  section: 1.4.2 p10.4

connection-error-reported:
  text: An error on a connection may be reported with COERR. What its receiver does is left to SCCP.
  level: may
  section: 3.3.10 p40.2

unknown-connection-handled:
  text: A message for a connection that the node does not hold may be answered or dropped, as SCCP has it.
  level: may
  section: 3.3 p40.2 reading

connection-outlives-association:
  text: A node may keep or release the connections of an association that is lost.
  level: may
  section: 1.3.4 p9.5 reading

inactivity-test-sent:
  text: On a connection that it has sent nothing on for T(ias), a node sends an Inactivity Test.
  level: should
  section: 8 p123.3 reading

inactivity-test-tells-state:
  text: An Inactivity Test gives the class and the references of its connection and, in class 3, the last sequence numbers sent.
  level: must
  section: 3.3.11 p41.5

inactivity-test-ignored-fields:
  text: In class 2, the receiver of an Inactivity Test ignores its Sequence Number and Credit.
  level: must
  section: 3.3.11 p41.5

silent-connection-released:
  text: A connection on which nothing has come for T(iar), and no sooner, is given up.
  level: should
  section: 8 p123.3 reading

connection-relayed:
  text: A gateway joins the two sections of a connection, and passes each message from one to the other.
  level: must
  roles: [sgp]
  section: 1.3.2 p8.2
