"""Speed and memory measurements. Each module other than `harness` is a topic, with `run(full: bool)`."""
