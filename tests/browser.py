"""Opening a page in headless Chromium."""

import html
import json
import re
import shutil
import subprocess

import pytest

# A frame can be narrower than Chromium's smallest window.
FRAME = """<iframe src="page.html" style="width: %dpx; border: 0" scrolling="no"></iframe><pre></pre>
<script>
onload = () => {
  const page = frames[0].document;
  page.querySelectorAll("details").forEach(part => part.open = true);
  const anchors = [...page.querySelectorAll("a[href^='#']")];
  document.querySelector("pre").textContent = JSON.stringify({
    width: page.documentElement.scrollWidth,
    hidden_of_answers: (box => box.scrollWidth - box.clientWidth)(page.getElementById("answers").parentNode),
    broken_images: [...page.images].filter(image => !image.naturalWidth).length,
    broken_anchors: anchors.filter(link => !page.getElementById(link.hash.slice(1))).length,
    text: page.body.innerText,
  });
};
</script>"""


def opened(path, width, folder):
    """What the page is like with all its folds open."""
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not browser:
        pytest.skip("there is no Chromium here")
    shutil.copy(path, folder / "page.html")
    (folder / "frame.html").write_text(FRAME % width)
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files", "--dump-dom"]
    flags += ["--disable-background-networking", f"--user-data-dir={folder / 'profile'}"]
    done = subprocess.run([browser, *flags, (folder / "frame.html").as_uri()], capture_output=True, timeout=120)
    return json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", done.stdout.decode(), re.DOTALL)[1]))
