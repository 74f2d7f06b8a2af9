"""Every message has its French, in French punctuation. Usage: french.py ROOT"""
import gettext
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(sys.argv[1])
print("1..2")
with tempfile.TemporaryDirectory() as folder:
    template, compiled = Path(folder, "voltine.pot"), Path(folder, "fr.mo")
    subprocess.run([sys.executable, ROOT / "build-aux/messages.py", template], check=True)
    # This fails on a message that is missing, untranslated or fuzzy.
    subprocess.run(["msgcmp", "--no-fuzzy-matching", ROOT / "po/fr.po", template], check=True)
    subprocess.run(["msgfmt", "--check", "-o", compiled, ROOT / "po/fr.po"], check=True)
    print("ok 1 /french/complete")
    with compiled.open("rb") as file:
        texts = [text for source, text in gettext.GNUTranslations(file)._catalog.items() if source]

faults = [text for text in texts if re.search("[^ ] [:;!?»]|« |[“”]", text)]
assert len(texts) > 1000 and not faults, faults
print("ok 2 /french/punctuation")
