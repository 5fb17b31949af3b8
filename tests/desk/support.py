"""A desk served by the real command, on loopback, and a plant small enough to work out by hand."""

import http.client
import json
import subprocess
import time
from urllib.parse import urlsplit

from tests.support import DSS

# A loaf earns 3 - 1 = 2. The oven bakes 100 a week and 80 can be sold, so the profit is 3 x 80 x 2 = 480.
BAKERY = {
    "settings": [{"title": "Bakery", "currency": "EUR"}],
    "times": [{"period": t, "label": f"W{t}"} for t in (1, 2, 3)],
    "materials": [{"material": name} for name in ("bread", "flour", "rolls")],
    "purchases": [{"material": "flour", "price": 1}],
    "sales": [{"material": "bread", "price": 3, "max_qty": 80}, {"material": "rolls", "price": 2, "max_qty": 0}],
    "facilities": [{"facility": "oven", "max_capacity": 100}],
    "activities": [{"facility": "oven", "activity": name} for name in ("bread", "rolls")],
    "activity_inputs": [{"facility": "oven", "activity": name, "material": "flour"} for name in ("bread", "rolls")],
    "activity_outputs": [{"facility": "oven", "activity": name, "material": name} for name in ("bread", "rolls")],
}


class Desk:
    def __init__(self, target, *flags, **options):
        command = [*DSS, "serve", "--db", str(target), "--port", "0", "--no-browser", *flags]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options)
        self.address = self.process.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")
        self.origin = f"http://127.0.0.1:{self.port}"
        self.cookie = ""
        self.cookie = self.request("GET", f"/?token={self.token}").getheader("set-cookie").partition(";")[0]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate(timeout=90)

    def request(self, method, path, body=None, **headers):
        """With the cookie, unless `Cookie` says otherwise."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(method, path, body, {"Cookie": self.cookie} | headers)
            response = connection.getresponse()
            response.body = response.read()
            return response
        finally:
            connection.close()

    def call(self, name, **arguments):
        response = self.request("POST", f"/api/{name}", json.dumps(arguments))
        assert response.status == 200, response.body
        return json.loads(response.body)["result"]

    def upload(self, name, content):
        head = f'--edge\r\nContent-Disposition: form-data; name="files"; filename="{name}"\r\n\r\n'
        body = head.encode() + content + b"\r\n--edge--\r\n"
        return self.request("POST", "/api/upload", body, **{"Content-Type": "multipart/form-data; boundary=edge"})

    def job_once(self, holds):
        return until(lambda: (job := self.call("job")) and holds(job) and job)


def until(found, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := found()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result
