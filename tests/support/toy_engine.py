"""An engine for `exec:` that fills the target with the last draw's colour, and errs as a case's id says.

Its argument is its line of capabilities.
"""

import json
import os
import struct
import sys
import time
from pathlib import Path


def draw(request):
    scene = json.loads(Path(request["scene"]).read_text())
    target, output = scene["target"], request["output"]
    pixels = target["width"] * target["height"] - ("short" in request["id"])
    color = [target["clear_color"], *(step["shading"]["color"] for step in scene["steps"])][-1]
    Path(f"{output}.rgba").write_bytes(bytes(round(255 * each) for each in color) * pixels)
    Path(f"{output}.depth").write_bytes(struct.pack("<f", 0.75 if "deep" in request["id"] else 0.5) * pixels)


def main():
    print("starting up", sys.argv[1], sep="\n", flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        name, reply = request["id"], {"request": request["request"], "status": "ok"}
        with Path("requests.log").open("a") as log:
            print(os.getpid(), name, file=log)
        if "crash" in name:
            sys.exit("out of video memory")
        if "hang" in name:
            time.sleep(60)
        if "chatty" in name:
            sys.stdout.buffer.write(
                b'\xff\x00\x1b[31m\n{"fps": 60}\n[1, 2]\n{broken\n' + b"x" * 99_999 + b"\n99%"
            )
            sys.stdout.buffer.flush()
        if "lazy" not in name:
            draw(request)
        for status in ("unsupported", "error", "garbled"):
            if status in name:
                reply |= {"status": status, "message": "no such blend"}
        if "stale" in name:
            reply["request"] -= 1
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
