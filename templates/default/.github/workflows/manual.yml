# In the repository's settings, choose "GitHub Actions" as the source of Pages.
name: Manual

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

# One run at a time for a branch, so that a slow build cannot replace a newer site.
concurrency: manual-${{ github.ref }}

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: cachix/install-nix-action@v31
      - run: nix build .#manual --print-build-logs
      # The result is a link to files that cannot be written.
      - run: cp -rL --no-preserve=mode result site
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
          include-hidden-files: true

  publish:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
