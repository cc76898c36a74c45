# The hooks run the tools in .venv, at the versions that constraints.txt pins. See CONTRIBUTING.md.
repos:
  - repo: local
    hooks:
      - id: ruff
        name: ruff
        entry: python .ci/tool.py ruff check --force-exclude
        language: system
        types_or: [python, jupyter]
        require_serial: true
      - id: ruff-format
        name: ruff format
        entry: python .ci/tool.py ruff format --force-exclude
        language: system
        types_or: [python, jupyter]
        require_serial: true
      - id: mypy
        name: mypy
        entry: python .ci/tool.py mypy
        language: system
        files: ^(hazmap/.*\.py|pyproject\.toml)$
        pass_filenames: false
      - id: lint-imports
        name: lint-imports
        entry: python .ci/tool.py lint-imports
        language: system
        files: ^(hazmap/.*\.py|pyproject\.toml)$
        pass_filenames: false
