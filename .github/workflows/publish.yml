# Publishes to JSR when a tag such as v0.1.0 is pushed. The package must be linked to this
# repository in its JSR settings; no secret is needed.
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
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Check that the tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./deno.json").version')"
      - run: npm ci
      - name: Test against the real @std
        run: npx deno task test
      - run: npx deno publish
