# A nightly run for .github/workflows/ in the repository of your implementation. It expects there:
#   package.json            with sigspec as a dependency, and its lock file
#   sut.yaml                the profile; its `start` and `stop` actions give each job its own SUT
#   sigspec-baseline.yaml   known failures, as `sigspec baseline` writes them (`failures: []` for none)
name: sigspec nightly

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      SHARD: ${{ matrix.shard }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      # Build your implementation here.

      # The report job gives the verdict, once it has every shard and the baseline.
      - run: npx --no sigspec run sut.yaml --shard "$SHARD/4" --out "shards/run-$SHARD"
        continue-on-error: true
      # All shards of a night share one seed, and each night has a new one.
      - run: npx --no sigspec fuzz sut.yaml --time 30min --seed "$GITHUB_RUN_NUMBER" --shard "$SHARD/4" --out "shards/fuzz-$SHARD"
        continue-on-error: true
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: shards

  report:
    needs: shard
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
          path: shards
      # Two patterns, so that the job fails if no shard of one kind left any results.
      - run: npx --no sigspec report shards/run-* shards/fuzz-* --baseline sigspec-baseline.yaml
      - run: cat sigspec-results/summary.md >> "$GITHUB_STEP_SUMMARY"
        if: always()
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: sigspec-results
          path: sigspec-results
