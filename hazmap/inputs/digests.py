"""A short hash of some content, used to tell when it has changed."""

import hashlib
import json


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
