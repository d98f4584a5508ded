"""One pyuvm environment for every controller: agents, scoreboard, coverage and the sequence that tests write."""
