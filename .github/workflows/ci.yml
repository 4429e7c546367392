name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages. Node 20 is the oldest that Heirloom supports.
    container:
      image: node:20-bookworm
      # Reaps the database servers that the tests start and stop.
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to another user than the container's, and the trial install clones it.
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
