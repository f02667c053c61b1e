name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: .ci/run

  packages:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci && npm run release
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: release/*.tgz

  # The cross-compiled packages, on the real thing.
  platforms:
    needs: packages
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
        target:
          - { platform: linux-x64, runner: ubuntu-22.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: win32-x64, runner: windows-2025 }
    runs-on: ${{ matrix.target.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          path: source
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/download-artifact@v4
        with:
          name: release
          path: release
      - run: |
          echo '{}' > package.json
          npm install --ignore-scripts ./release/z3-native-[0-9]*.tgz ./release/z3-native-${{ matrix.target.platform }}-*.tgz
          cp source/test/install/smoke.mjs source/examples/*.mjs .
          for program in smoke quickstart sudoku schedule bit-tricks dependencies loop-invariant propagator; do
            node $program.mjs
          done
          npx z3-native doctor
