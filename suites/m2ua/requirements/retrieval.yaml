# Retrieval for changeover.

bsn-request-has-no-sequence:
  text: A Retrieval Request for the BSN has no Sequence Number.
  level: should
  roles: [asp]
  section: 3.3.1.9 p29.9 keyword

message-request-has-fsn:
  text: A Retrieval Request for messages carries the FSN of the far end as its Sequence Number.
  level: must
  roles: [asp]
  section: 3.3.1.9 p29.9

retrieval-confirmed:
  text: A Retrieval Request is answered with a Retrieval Confirm, whose Result says whether it succeeded.
  level: must
  roles: [sgp]
  section: 3.3.1.10 p30.2

retrieval-confirm-echoes-action:
  text: A Retrieval Confirm carries the Action of its request.
  level: must
  roles: [sgp]
  section: 3.3.1.10 p30.9

retrieved-bsn-given:
  text: A Retrieval Confirm that reports the BSN as retrieved has it as its Sequence Number.
  level: must
  roles: [sgp]
  section: 3.3.1.10 p30.9

unretrieved-bsn-left-out:
  text: A Retrieval Confirm that reports the BSN as not retrieved has no Sequence Number.
  level: must
  roles: [sgp]
  section: 3.3.1.10 p30.9

retrieval-returns-queue:
  text: The PDUs that the far end has not accepted come back from the queues in order, one in each Retrieval Indication.
  level: must
  roles: [sgp]
  section: 3.3.1.11 p31.3

retrieval-bundled:
  text: Retrieval Indications may be bundled by SCTP.
  level: may
  roles: [sgp]
  section: 3.3.1.11 p31.7 keyword

retrieval-completed:
  text: A retrieval of messages that succeeds ends with a Retrieval Complete Indication.
  level: must
  roles: [sgp]
  section: 3.3.1.12 p31.9

retrieval-complete-comes-last:
  text: No PDU follows the Retrieval Complete Indication. One that it carries itself is the last.
  level: must
  roles: [sgp]
  section: 3.3.1.12 p31.9 keyword

retrieval-completed-once:
  text: One retrieval has only one Retrieval Complete Indication.
  level: should
  roles: [sgp]
  section: 5.3.6 p81.15 keyword
