name: Checks

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci --no-audit
      - run: npm run lint
      - run: npm run typecheck
      - run: npm run unused
      - run: npm run docs -- --check
      - if: runner.os != 'Windows'
        run: npm test && npm run test:slow
      # The end-to-end tests need a POSIX shell and a pseudo-terminal.
      - if: runner.os == 'Windows'
        run: npm test -- test/fuzz test/lib/terminal

  binaries:
    needs: checks
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci --no-audit
      - run: npm run build:all
      - uses: actions/upload-artifact@v4
        with:
          name: binaries
          path: dist/release
          if-no-files-found: error
