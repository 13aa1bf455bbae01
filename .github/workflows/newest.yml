name: Test with the newest dependencies

on:
  schedule:
    - cron: "17 4 1 * *" # monthly
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    env:
      CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: make lock LOCK_FLAGS=--upgrade
      - run: git diff requirements.txt
      - run: make test

  # GitHub turns a schedule off after 60 days without activity. Enabling it restarts the count.
  stay-scheduled:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    permissions:
      actions: write
    steps:
      - run: gh api --method PUT "repos/$GITHUB_REPOSITORY/actions/workflows/newest.yml/enable"
        env:
          GH_TOKEN: ${{ github.token }}
