//! Deep pipelines: what they read, and the stack that they take.

use numsys::__private::plan::OperatorId;
use numsys_oracle::Rng;

use super::pipelines::on_a_small_stack;
use super::subjects::{Stream, Subject, indices, subject};

impl Subject {
    /// Steps of x ← 3.75·x·(1 − x), with a shift there and back, which changes nothing.
    fn logistic(&self, mut x: Stream, steps: usize) -> Stream {
        let (rate, one) = (self.parse("3.75"), self.parse("1"));
        for _ in 0..steps {
            let scaled = self.apply(OperatorId::MULTIPLY, &rate, &(&x << 2));
            let rest = self.apply(OperatorId::SUBTRACT, &one, &x);
            x = self.apply(OperatorId::MULTIPLY, &scaled, &rest) >> 2;
        }
        x
    }
}

#[test]
fn blocks_give_the_right_value_in_every_family() {
    let names = "Binary Golden Eisenstein ThreeHalves RootTwo Tribonacci Gaps NegativeUnsigned";
    for subject in names.split(' ').map(subject) {
        let (rate, one) = (subject.ratio(15, 4), subject.integer(1));
        let mut expected = subject.ratio(1, 3);
        for _ in 0..6 {
            expected = rate.times(&expected).times(&one.minus(&expected));
        }
        subject.hold(&subject.logistic(subject.parse("1/3"), 6), &expected, 150);
    }
}

#[test]
fn a_deep_pipeline_reads_an_iterator_only_within_one_look_ahead() {
    let subject = subject("Binary");
    let look_ahead = 64 + 2 * 3;
    for steps in [3, 40, 300] {
        let (third, (noise, read)) = (subject.parse("1/3"), subject.counted(1, -4));
        let start = subject.apply(OperatorId::ADD, &third, &noise);
        let mut digits = subject.logistic(start, steps).digits().unwrap();
        let for_the_exponent = read.get();

        // Past the look-ahead, each digit takes exactly one more.
        digits.nth(199);
        let ahead = read.get() - 200;
        for given in 201..=210 {
            digits.next();
            assert_eq!(read.get(), given + ahead);
        }
        assert!(
            for_the_exponent <= ahead + look_ahead,
            "{for_the_exponent}, {ahead}"
        );
        assert!(ahead <= 7 * steps + 4, "{steps} steps read {ahead} ahead");
    }
}

#[test]
fn digits_do_not_depend_on_the_blocks() {
    for subject in ["Binary", "Eisenstein"].map(subject) {
        // An iterator at the start makes the blocks shorter.
        let hidden = || {
            let third = subject.parse("1/3");
            let digits = third.digits().unwrap().fuse();
            subject.loaded.stream(digits, third.exponent().unwrap())
        };
        let blur = |start| subject.apply(OperatorId::ADD, &start, &subject.parse("1/7"));
        let at_once = subject
            .logistic(blur(subject.parse("1/3")), 150)
            .prefix(300);
        let at_once = indices(&at_once.unwrap());
        for start in [subject.parse("1/3"), hidden()] {
            let digits = subject.logistic(blur(start), 150).digits().unwrap();
            assert!(
                digits
                    .take(300)
                    .map(|digit| digit.0)
                    .eq(at_once.iter().copied())
            );
        }
    }
}

#[test]
fn digits_may_be_wrapped_again_without_limit() {
    on_a_small_stack(|| {
        let subject = subject("Golden");
        let mut x = subject.parse("22/7");
        for turn in 0..10_000 {
            if turn % 2 == 0 {
                x = subject.loaded.negate(x).unwrap();
            }
            x = subject
                .loaded
                .stream(x.digits().unwrap(), x.exponent().unwrap());
        }
        subject.hold(&x, &subject.ratio(22, 7), 400);
        drop(x);

        // Each turn leaves out one digit.
        let word = subject.oracle.random_word(&mut Rng::new(1), 10_050);
        let mut rest = Stream::from(subject.loaded.number(word.clone(), 0));
        for _ in 0..10_000 {
            let mut digits = rest.digits().unwrap();
            digits.next();
            rest = subject.loaded.stream(digits, 3);
        }
        let expected = subject.loaded.number(word[10_000..].to_vec(), 3);
        assert_eq!(rest.prefix(60).unwrap(), expected);
    });
}
