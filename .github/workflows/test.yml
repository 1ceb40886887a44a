name: Test
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true
jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/cache@v6
        with:
          path: ~/.cache/trendlens/tools
          key: tools-${{ hashFiles('scripts/setup') }}
      # Each Rust brings new lints, so the tests name the one that they pass.
      - run: rustup toolchain install 1.95.0 --profile default && rustup default 1.95.0
      - run: scripts/test
        env:
          TRENDLENS_SUDO: "yes"
