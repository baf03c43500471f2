site_name: Shaftline
site_description: Design a ship's propulsion shaft line
site_dir: build/manual
# So that the built pages open from a folder, with no server.
use_directory_urls: false
strict: true
hooks: [docs/hooks.py]
exclude_docs: |
  *.py
  *.pyc
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
theme:
  name: mkdocs
  highlightjs: false  # it would be fetched from another host
  navigation_depth: 2
plugins: [search]
markdown_extensions:
  - toc: {permalink: true}

nav:
  - Home: index.md
  - Your own ship: your-own-ship.md
  - How to:
      - study-file.md
      - input-files.md
      - hull.md
      - criteria.md
      - running.md
      - search.md
      - offsets.md
      - robustness.md
      - stern-bearing.md
      - whirling.md
      - yard.md
      - service.md
      - foundation.md
      - sizing.md
      - report.md
      - results.md
      - sensitivity.md
      - clusters.md
      - python.md
  - Background:
      - methods.md
      - validation.md
      - performance.md
      - architecture.md
      - glossary.md
  - Reference:
      - reference/keys.md
      - reference/criteria.md
      - reference/materials.md
      - reference/commands.md
      - reference/results.md
      - reference/python.md
