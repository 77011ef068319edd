"""Nothing that a tablet can fetch or receive holds a speed."""

import json
import re

from bbfloor.brigade import actions
from tests.builders import y_line
from tests.floor.test_sockets import ask, receive, socket
from tests.support import StoredLine, action, token
from tests.test_doors import address, doors, with_cookie, with_token

SPEEDS = (0.6173, 1.0391, 1.4477)
# A line's walking speed is nobody's own.
TELLING = re.compile(r"0\.617|1\.039|1\.447|(?<!walk_)speed", re.IGNORECASE)


def test_no_address_gives_a_tablet_a_speed(db):
    line = StoredLine(y_line(SPEEDS))
    line.tap("w1", "w2")
    tablet, secret = line.tablet("w2")
    assert TELLING.search(with_token(token()).get("/api/v1/lines/line/state/").text)
    opened = set()
    for client in (with_cookie(tablet, secret), with_token(secret)):
        for name, route in doors():
            response = client.get(address(route, tablet) + "?part=1-A")
            assert not TELLING.search(response.getvalue().decode("latin-1")), name
            if response.status_code == 200:
                opened.add(name)
    assert {"api:state", "tablet:page", "tablet:profile", "tablet:route"} <= opened


def test_no_message_gives_a_tablet_a_speed(live):
    line = StoredLine(y_line(SPEEDS))
    with socket(live, line.tablet("w2")[1]) as ws:
        heard = [receive(ws)]
        for change in (lambda: line.tap("w1"), lambda: line.do(actions.SetSpeed("w2", 1.0392))):
            change()
            heard.append(receive(ws))
        heard.append(ask(ws, action("take", ticket=line.brigade.ticket("w2"))))
        heard.append(receive(ws, "heartbeat"))
        heard.append(ask(ws, action("set_speed", speed=2)))
    assert [each["status"] for each in heard if "status" in each] == [200, 403]
    assert not TELLING.search(json.dumps(heard))
