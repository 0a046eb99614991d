# Publishes to JSR when a tag such as v0.2.0 is pushed. docs/releasing.md has the steps.
name: Publish

on:
  push:
    tags: ["v*"]

jobs:
  publish:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # Earlier releases are read from history.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: node scripts/check_release.js "$GITHUB_REF_NAME"
      - run: npm ci
      - name: Test against the real @std
        run: npx deno task test
      - run: npm run api -- --check
      - run: npm run test:released
      - run: npx deno publish
