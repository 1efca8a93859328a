# A nightly run for .gitlab-ci.yml in the repository of your implementation, started by a pipeline schedule.
# It expects there:
#   package.json            with sigspec as a dependency, and its lock file
#   sut.yaml                the profile; its `start` and `stop` actions give each job its own SUT
#   sigspec-baseline.yaml   known failures, as `sigspec baseline` writes them (`failures: []` for none)
stages: [shards, report]

.sigspec:
  image: node:20
  before_script:
    - npm ci
    # Build your implementation here.

.shard:
  extends: .sigspec
  stage: shards
  parallel: 4
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  # The report job gives the verdict, once it has every shard and the baseline.
  allow_failure: true
  artifacts:
    when: always
    paths: [shards/]

conformance:
  extends: .shard
  script:
    - npx --no sigspec run sut.yaml --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --out "shards/run-$CI_NODE_INDEX"

fuzz:
  extends: .shard
  script:
    # All shards of a night share one seed, and each night has a new one.
    - npx --no sigspec fuzz sut.yaml --time 30min --seed "$CI_PIPELINE_IID" --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --out "shards/fuzz-$CI_NODE_INDEX"

report:
  extends: .sigspec
  stage: report
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
      when: always
  script:
    # Two patterns, so that the job fails if no shard of one kind left any results.
    - npx --no sigspec report shards/run-* shards/fuzz-* --baseline sigspec-baseline.yaml
  artifacts:
    when: always
    paths: [sigspec-results/]
    reports:
      junit: sigspec-results/junit.xml
