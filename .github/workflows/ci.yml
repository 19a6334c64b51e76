name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    env:
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v4
        with:
          # Installing from a git URL needs the history.
          fetch-depth: 0
      - run: sudo apt-get update && sudo apt-get install --yes eprover
      - run: make lint lint-web
      - run: make test
      - run: make test-browser
      - run: make cross-check
      - run: make test-install
