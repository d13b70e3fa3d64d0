//! ftest among the crates that tests are written with.

use ftest::ftest;
use ftest_tests::{Program, cargo, check, ecosystem, run};

#[ftest]
fn each_case_runs_once() {
    let f = |attributes: &str| {
        let (keyword, wait) =
            if attributes.contains("tokio") { ("async", ".await") } else { ("", "") };
        let source = format!(
            "#[allow(unused_imports)] use ftest::ftest;
            {attributes}
            {keyword} fn t() {{
                let f = {keyword} |n: u8| {{ print!(\"<{{n}}>\"); assert!(n > 1) }};
                // group
                f(1){wait};
                f(2){wait};
            }}"
        );
        let output = Program::new(&source)
            .test("--show-output")
            .gives("t::group::f_1 FAILED, t::group::f_2");
        assert_eq!(
            (output.stdout.matches("<1>").count(), output.stdout.matches("<2>").count()),
            (1, 1)
        );
        output.prints("t::group::f_1", "case failed at case.rs:6:17");
    };

    f("#[ftest] #[test]"); // built in
    f("#[ftest] #[::core::prelude::v1::test]"); // by full path
    f("#[ftest] #[tokio::test]"); // tokio
    f("#[ftest] #[tokio::test(flavor = \"multi_thread\", worker_threads = 2)]"); // tokio threads
    f("#[ftest] #[cfg_attr(all(), tokio::test)]"); // conditional
    f("#[ftest] #[test_log::test]"); // test-log
    f("#[ftest] #[test_log::test(tokio::test)]"); // test-log round tokio
    f("#[ftest] #[serial_test::serial]"); // serial
    f("#[ftest] #[tokio::test] #[serial_test::serial(key)]"); // serial below tokio

    #[ignore = "needs the slow crates"]
    {
        f("#[ftest] #[tracing_test::traced_test]"); // traced below
        f("#[tracing_test::traced_test] #[ftest]"); // traced above
        f("#[tracing_test::traced_test] #[ftest] #[tokio::test]"); // traced above tokio
    }
}

#[ftest]
fn the_error_says_which_order() {
    let f = |header: &str, extra: &str, advice: &str| {
        let source = format!(
            "{header} fn t() {{
                let f = |n: u8| assert!(n > 0);
                f(1);
                f(2);
                {extra}
            }}"
        );
        let error = Program::new(&source).one_error();
        assert!(error.contains(advice), "{error}");
    };
    let first = "put `#[ftest]` first";

    f("#[tokio::test] #[ftest::ftest] async", "", first); // tokio
    f("#[tokio::test] #[ftest::ftest(f)] async", "", first); // named helper
    f("#[serial_test::serial] #[ftest::ftest]", "", first); // serial
    f("#[stand_ins::test] #[ftest::ftest]", "", first); // supplier
    #[ignore = "needs the slow crates"]
    f(
        "#[ftest::ftest] #[tracing_test::traced_test]",
        "assert!(logs_contain(\"a\"));",
        "above `#[ftest]`",
    ); // traced
}

#[test]
fn test_log_above_still_splits() {
    check(
        "#[test_log::test]
        #[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 1);
            f(1); // one
            f(2);
        }",
        "t::one FAILED, t::f_2",
    );
}

#[test]
#[ignore = "needs the slow crates"]
fn names_that_traced_test_adds_are_no_helpers() {
    check(
        r#"#[tracing_test::traced_test]
        #[ftest::ftest]
        fn t() {
            let f = |n: u8| { tracing::info!("saw {n}"); n };
            assert_eq!(f(1), 1);
            assert_eq!(f(2), 2);
            assert!(logs_contain("saw"));
            logs_assert(|lines| if lines.is_empty() { Err("silent".into()) } else { Ok(()) });
        }"#,
        "t::assert_eq_f_1_1, t::assert_eq_f_2_2",
    );
}

#[test]
fn the_test_attribute_in_scope_is_used() {
    check(
        r#"
        mod logged {
            use test_log::test;

            #[ftest::ftest(assert_ne!)]
            fn t() {
                assert_ne!(log::max_level(), log::LevelFilter::Off); /* on */
            }
        }
        mod driven {
            use serial_test::serial;
            use tokio::test;
            #[ftest::ftest] #[test] #[serial]
            async fn t() {
                let f = async |n: u8| assert_eq!(tokio::spawn(async move { n }).await.unwrap(), 1);
                // tokio
                f(1).await;
                f(2).await;
            }
        }"#,
        "logged::t::on, driven::t::tokio::f_1, driven::t::tokio::f_2 FAILED",
    );
}

#[test]
fn a_case_may_choose_its_own_runtime() {
    check(
        r#"
        use tokio::runtime::{Handle, RuntimeFlavor};
        #[ftest::ftest]
        #[tokio::test]
        async fn t() {
            async fn f(want: RuntimeFlavor) {
                tokio::task::yield_now().await;
                assert_eq!(Handle::current().runtime_flavor(), want);
                assert!(ftest::current_case().is_some());
            }
            // tokio
            { f(RuntimeFlavor::CurrentThread).await; f(RuntimeFlavor::MultiThread).await; }

            #[tokio::test(flavor = "multi_thread")]
            f(RuntimeFlavor::MultiThread).await; // own
        }"#,
        "t::tokio_2::f_runtimeflavor_currentthread,
         t::tokio_2::f_runtimeflavor_multithread FAILED, t::own",
    );
}

#[test]
fn supplied_parameters_reach_the_body() {
    let program = Program::new(
        r#"
        #[derive(Default)] struct Pool(u8);
        mod tests {
            type Pair = (u8, u8);
            #[ftest::ftest]
            #[stand_ins::test(Default::default(), (1, 2), 0)]
            fn t(mut pool: super::Pool, (a, b): Pair, _unused: u8) -> anyhow::Result<()> {
                pool.0 += a + b;
                let f = |n: u8| -> anyhow::Result<()> { anyhow::ensure!(pool.0 == n, "not {n}"); Ok(()) };
                // group
                f(3)?;
                f(4)
            }
        }"#,
    );
    program
        .test("")
        .gives("tests::t::group::f_3, tests::t::group::f_4 FAILED")
        .prints("tests::t::group::f_4", "Error: not 4");
}

#[test]
fn serial_cases_do_not_overlap() {
    let program = Program::new(
        "use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
        static BUSY: AtomicBool = AtomicBool::new(false);
        #[ftest::ftest]
        #[serial_test::serial]
        fn t() {
            let f = |millis| {
                assert!(!BUSY.swap(true, SeqCst));
                std::thread::sleep(std::time::Duration::from_millis(millis));
                BUSY.store(false, SeqCst);
            };
            for n in 20..23 { f(n); }
        }",
    );
    program.test("--test-threads=3").gives("t::n_20, t::n_21, t::n_22");
}

const SNAPSHOT_CASES: &str = "shout::ascii, shout::german::f_straße, shout::german::f_über,
    split::pair, split::no_sign, first::same, second::same";

#[test]
fn each_case_has_its_own_snapshot() {
    let arguments = ["test", "--locked", "--test", "snapshots"];
    run(cargo(&ecosystem()).args(arguments).env("INSTA_UPDATE", "no")).gives(SNAPSHOT_CASES);
}

#[test]
#[ignore = "needs cargo-nextest"]
fn nextest_finds_the_same_snapshots() {
    let arguments = ["nextest", "run", "--locked", "--test", "snapshots"];
    let output = run(cargo(&ecosystem()).args(arguments).env("INSTA_UPDATE", "no")).success();
    assert!(output.stderr.contains("7 passed"), "{}", output.stderr);
}

#[test]
fn a_case_may_have_its_own_time_out() {
    check(
        "#[ftest::ftest]
        #[ntest::timeout(1)]
        fn t() {
            let f = |millis| {
                std::thread::sleep(std::time::Duration::from_millis(millis));
                assert!(millis > 0)
            };
            f(60_000);
            #[ntest::timeout(600_000)] f(20);
        }",
        "t::f_60_000 FAILED, t::f_20",
    );
}
