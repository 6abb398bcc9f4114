//! A report is the same however many threads make it.

use headroom::study::{Job, Request};

#[test]
fn replications_sweeps_and_searches_do_not_depend_on_the_threads() {
    for link in [
        "erlang-c?sim=0.25&sweep=a:8:15",
        "drr?x=400&sim=0.25",
        "open-network?arrivals1=1&service2=0.2&name2=Disk&routing=0,1/3;1/7,0&sweep=routing1_2:0.1:0.9&sim=0.25",
        "cognitive-voip?n=60&ap=20&r=1&sweep=as:5:40&series=l:20,none&pin=n:50,r:2",
        "cognitive-voip?n=40&r=1&sweep=ap:5:20&solve=as:bd:0.01:bs:0.05",
        "fluid-queue?sources=30&rate=300000&sweep=x:0:50000",
        "hurst?samples=16384&sweep=h:0.5:0.9&seed=4",
    ] {
        let request = Request::parse(link).unwrap();
        let alone = Job::new(request.clone(), false).finish();
        assert!(alone.is_ok(), "{link}");
        for threads in [2, 5] {
            assert_eq!(Job::with_threads(request.clone(), false, threads).finish(), alone, "{link}");
        }
    }
}
