"""A page open in the browser, and a record of what it asked for."""

from urllib.parse import urljoin

# Only so that a hang ends. A busy machine must not fail a test by being slow.
PATIENCE_MS = 180_000
QUIET_MS = 500


# This computer, under a name that the browser trusts as little as a server on a school's network.
CLASSROOM = "classroom.test"
# No other address resolves, so no request can leave this computer.
BROWSER_FLAGS = [
    f"--host-resolver-rules=MAP {CLASSROOM} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-quic",
]


class Visit:
    """A page, and all that it and its workers asked for while it was open."""

    def __init__(self, context, home):
        self.home, self.requests, self.errors, self.responses = home, [], [], []
        self._ended = set()
        context.set_default_timeout(PATIENCE_MS)
        self.page = context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(error.message))
        context.on("response", lambda response: self.responses.append(response))
        context.on("request", lambda request: self.requests.append(request))
        for ending in ("requestfinished", "requestfailed"):
            context.on(ending, lambda request: self._ended.add(request))

    @property
    def outside(self):
        # JupyterLite keeps its service worker awake by this address, which the worker answers.
        inside = (self.home, urljoin(self.home, "/api/service-worker-heartbeat"), "data:", "blob:")
        return [request.url for request in self.requests if not request.url.startswith(inside)]

    def wait_for_maths(self):
        if self.page.locator(".math").count():
            self.page.wait_for_function("window.MathJax?.startup?.promise")
            self.page.evaluate(
                "MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)"
            )

    def wait_until_quiet(self):
        """On a busy machine, Playwright's "networkidle" can fail to come for an idle page."""
        self.wait_for_maths()
        for _ in range(PATIENCE_MS // QUIET_MS):
            ended = set(self._ended)
            self.page.wait_for_timeout(QUIET_MS)
            if set(self.requests) <= ended:
                return
        raise TimeoutError(f"The page is still loading: {set(self.requests) - ended}")
