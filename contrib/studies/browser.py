"""Drives a headless Chromium over its DevTools pipe, so it needs no driver and no port."""

import base64
import json
import os
import select
import subprocess
import tempfile
from pathlib import Path
from typing import Any

OPTIONS = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-dev-shm-usage",
    "--hide-scrollbars",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]
NO_DESKTOP = {"DBUS_SYSTEM_BUS_ADDRESS": "disabled:", "DBUS_SESSION_BUS_ADDRESS": "disabled:"}
PATIENCE_SECONDS = 300

WHEN_DRAWN = """new Promise((done) => {
  const look = () => document.querySelector("[aria-busy=true]") ? setTimeout(look, 20) : done();
  look();
})"""


class Browser:
    """One tab. `problems` and `requests` are those since the last page was opened."""

    def __init__(self, executable: str) -> None:
        self.profile = tempfile.TemporaryDirectory(prefix="fulmar-", ignore_cleanup_errors=True)
        # Chromium's sandbox does not start as root.
        options = [*OPTIONS, *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        self.log = Path(self.profile.name) / "log"
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >"$0" 2>&1', self.log, executable,
             *options, f"--user-data-dir={self.profile.name}"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, env=os.environ | NO_DESKTOP,
        )
        self.unread = b""
        self.n_calls = 0
        self.session: dict[str, str] = {}
        self.problems: list[str] = []
        self.requests: list[str] = []
        self.is_loaded = False

        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride",
                  width=1048, height=900, deviceScaleFactor=1, mobile=False)

    def close(self) -> None:
        """Chromium ends when its pipe does."""
        self.process.communicate(timeout=PATIENCE_SECONDS)
        self.profile.cleanup()

    def receive(self) -> Any:
        pipe = self.process.stdout
        assert pipe is not None
        while b"\0" not in self.unread:
            is_ready = select.select([pipe], [], [], PATIENCE_SECONDS)[0]
            chunk = pipe.read(1 << 20) if is_ready else b""
            if not chunk:
                raise RuntimeError(f"Chromium does not answer. It said:\n{self.log.read_text()}")
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        event = message.get("method")
        if event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
            self.problems.append(json.dumps(message["params"]))
        elif event == "Network.requestWillBeSent":
            self.requests.append(message["params"]["request"]["url"])
        elif event == "Page.loadEventFired":
            self.is_loaded = True
        return message

    def call(self, method: str, **parameters: Any) -> Any:
        assert self.process.stdin is not None
        self.n_calls += 1
        request = {"id": self.n_calls, "method": method, "params": parameters, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while (answer := self.receive()).get("id") != self.n_calls:
            pass
        if "error" in answer:
            raise RuntimeError(f"{method}: {answer['error']}")
        return answer["result"]

    def evaluate(self, expression: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=expression,
                           awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(f"{expression}: {answer['exceptionDetails']} {self.problems}")
        return answer["result"].get("value")

    def wait(self) -> None:
        """Until every figure has its final picture."""
        self.evaluate(WHEN_DRAWN)

    def open(self, page: Path) -> None:
        self.problems, self.requests, self.is_loaded = [], [], False
        self.call("Page.navigate", url=page.resolve().as_uri())
        while not self.is_loaded:
            self.receive()
        self.wait()

    def point_at(self, selector: str) -> dict[str, float]:
        """Scrolls to an element, and gives its centre in the window."""
        centre: dict[str, float] = self.evaluate(f"""(() => {{
          const node = document.querySelector({json.dumps(selector)});
          node.scrollIntoView({{block: "center"}});
          const box = node.getBoundingClientRect();
          return {{x: box.x + box.width / 2, y: box.y + box.height / 2}};
        }})()""")
        return centre

    def mouse(self, event: str, place: dict[str, float], **details: Any) -> None:
        self.call("Input.dispatchMouseEvent", type=event, **place, **details)

    def click(self, selector: str) -> None:
        place = self.point_at(selector)
        for event in ("mousePressed", "mouseReleased"):
            self.mouse(event, place, button="left", clickCount=1)
        self.wait()

    def screenshot(self) -> bytes:
        """The whole page, as a PNG."""
        size = self.call("Page.getLayoutMetrics")["cssContentSize"]
        shot = self.call("Page.captureScreenshot", captureBeyondViewport=True,
                         clip={**size, "scale": 1})
        return base64.b64decode(shot["data"])
