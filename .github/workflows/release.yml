# Builds the installers, installs and tests each on its own system, and drafts a release for a tag.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - run: bash .ci/run
      - run: npm pack
      - uses: actions/upload-artifact@v6
        with:
          name: npm
          path: selvage-*.tgz
          if-no-files-found: error

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            dist: npm run dist -- --linux AppImage deb
            install: sudo apt-get update && sudo apt-get install -y xvfb ./release/*.deb
            app: /opt/Selvage/selvage-desktop
            display: xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24'
          - os: macos-latest
            dist: npm run dist
            install: >-
              hdiutil attach -nobrowse -mountpoint /Volumes/Selvage release/*.dmg &&
              ditto /Volumes/Selvage/Selvage.app /Applications/Selvage.app
            app: /Applications/Selvage.app/Contents/MacOS/Selvage
          - os: windows-latest
            dist: npm run dist
            install: Start-Process -Wait -ArgumentList /S (Get-Item release\Selvage-*.exe).FullName
            app: C:\Program Files\Selvage\Selvage.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Build
        run: ${{ matrix.dist }}
      - name: Install
        run: ${{ matrix.install }}
      - name: Test the installed app
        run: ${{ matrix.display }} npm test test/electron/app.test.ts
        env:
          SELVAGE_APP: ${{ matrix.app }}
      - name: Test the npm package
        run: npm run test:package
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [check, build]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
