import argparse
import importlib
import pkgutil
from pathlib import Path

topics = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
topics = [name.replace("_", "-") for name in topics if name != "harness" and not name.startswith("_")]
parser = argparse.ArgumentParser(prog="scripts/benchmark", description="Measure speed and memory.")
parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"any of {', '.join(topics)} (default: all)")
parser.add_argument("--full", action="store_true", help="every instance and the full time limits: hours")
options = parser.parse_args()
if unknown := set(options.topics) - set(topics):
    parser.error(f"unknown topic {min(unknown)}; choose from {', '.join(topics)}")
for topic in options.topics or topics:
    print(f"\n# {topic}", flush=True)
    importlib.import_module("benchmarks." + topic.replace("-", "_")).run(options.full)
