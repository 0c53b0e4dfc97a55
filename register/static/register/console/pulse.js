// A worker. A browser may run a hidden page's timers only once a minute, but it leaves a worker's alone.
setInterval(() => postMessage(""), 1000);
