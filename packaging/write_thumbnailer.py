"""Usage: write_thumbnailer.py PROGRAM OUT.thumbnailer

Writes the entry that file managers read, with the media types of the models that the program reads."""
import json
import subprocess
import sys
from pathlib import Path

ENTRY = """\
[Thumbnailer Entry]
TryExec=vitrine-thumbnailer
Exec=vitrine-thumbnailer %i %o %s
MimeType={};
"""

if __name__ == "__main__":
    formats = json.loads(subprocess.check_output([sys.argv[1], "formats", "--json"]))
    media_types = [name for entry in formats if entry["kind"] == "model" for name in entry["media_types"]]
    Path(sys.argv[2]).write_text(ENTRY.format(";".join(media_types)))
