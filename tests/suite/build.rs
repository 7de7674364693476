//! Executables and objects, the limits that a run keeps, and what happens when the world is at fault.

use std::fs;
use std::process::Command;

use crate::support::{self, Outcome, Scratch, finish};

const ENDLESS_LIST: &str = "let rec grow n xs = ifz n then xs else grow (n + 1) (n :: xs); grow 1 []";
const ENDLESS_RECURSION: &str = "let rec f n = 1 + f (n + 1); f 0";

/// Runs a shell command in the folder, with `bigstep` on the PATH.
fn shell(scratch: &Scratch, script: &str) -> Outcome {
    finish(&mut scratch.shell(script), b"")
}

fn with_program(text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("p.e", text);
    scratch
}

#[test]
fn an_object_links_with_the_runtime_by_hand() {
    let scratch = with_program("input n : num; let main x = x * n; let exit = main; exit 6");
    let script = "bigstep build --object p.e -o p.o && bigstep runtime -o runtime.o && cc p.o runtime.o -o p && ./p n=7";
    assert_eq!(shell(&scratch, script).success(), "42\n");
}

#[test]
#[cfg(target_os = "linux")]
fn an_executable_links_statically_or_with_the_c_library_alone() {
    let scratch = with_program("input n : num; n * n; 1 / 0");
    for linker in ["cc", "cc -static", "cc -static-pie"] {
        let outcome = shell(&scratch, &format!("CC='{linker}' bigstep build p.e -o p && ./p n=10000000000"));
        assert_eq!(outcome.stdout, "100000000000000000000\n", "{linker}: {}", outcome.stderr);
        outcome.failure(3, &["division by zero"]);
        let executable = fs::read(scratch.path().join("p")).unwrap();
        assert!(!String::from_utf8_lossy(&executable).contains("libgcc_s.so"), "{linker}");
    }
}

#[test]
fn the_same_source_gives_the_same_bytes() {
    let scratch = with_program(include_str!("../../benches/programs/counts.e"));
    shell(&scratch, "bigstep build p.e -o first && bigstep build p.e -o second && cmp first second")
        .success();
}

#[test]
fn each_target_gets_its_own_format_and_instructions() {
    let scratch = with_program("let rec f n = ifz n then [] else (fun x => x + n) :: f (n - 1); f 2");
    for (target, magic, machine, instruction) in [
        ("x86_64-unknown-linux-gnu", b"\x7fELF", (18, 62), "rbp"),
        ("aarch64-unknown-linux-gnu", b"\x7fELF", (18, 183), "x29"),
        ("x86_64-apple-darwin", b"\xcf\xfa\xed\xfe", (4, 7), "rbp"),
        ("aarch64-apple-darwin", b"\xcf\xfa\xed\xfe", (4, 12), "x29"),
    ] {
        scratch.bigstep(&["build", "--object", "--target", target, "p.e", "-o", "p.o"]).success();
        let object = fs::read(scratch.path().join("p.o")).unwrap();
        assert!(object.starts_with(magic) && object[machine.0] == machine.1, "{target}");
        assert!(scratch.bigstep(&["emit", "asm", "--target", target, "p.e"]).success().contains(instruction));
    }
    for target in ["riscv64gc-unknown-linux-gnu", "x86_64-pc-windows-msvc", "nonsense"] {
        scratch
            .bigstep(&["emit", "asm", "--target", target, "p.e"])
            .failure(2, &[target, "aarch64-apple-darwin"]);
    }
}

#[test]
fn a_jump_table_is_listed_as_data_whose_targets_are_instructions() {
    let scratch = with_program(
        "data t = A | B | C | D | E | F | G | H; input n : num;
         let rec f x k = ifz k then 0 else case x {
           A => 1 + f B (k - 1) | B => 2 * f C (k - 1) | C => f D (k - 1) | D => k + f E (k - 1)
           | E => f F (k / 2) | F => f G (k - 2) | G => f H (k / 3) | H => f A (k - 1) - k };
         map (fun x => f x n) [A, B, C, D, E, F, G, H]",
    );
    for target in ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu"] {
        let listing = scratch.bigstep(&["emit", "asm", "-O0", "--target", target, "p.e"]).success();
        let function = listing.split("\n\n").find(|function| function.contains(".long")).unwrap();
        let entries: Vec<&str> = function.split(".long   0x").skip(1).collect();
        assert!(entries.len() >= 8 && !listing.contains("(bad)"), "{listing}");
        for entry in entries {
            let line = format!(" {}:  ", entry.split(' ').next().unwrap());
            assert!(function.contains(&line) && !function.contains(&format!("{line}.long")), "{function}");
        }
    }
}

#[test]
fn a_constant_after_the_code_is_listed_as_data() {
    let scratch = with_program("input n : num; n < 123456789012345");
    let listing = scratch.bigstep(&["emit", "asm", "--target", "x86_64-unknown-linux-gnu", "p.e"]).success();
    assert!(listing.contains(".quad   0x") && !listing.contains("(bad)"), "{listing}");
}

#[test]
fn a_failed_build_keeps_the_older_file_and_leaves_no_other() {
    let scratch = with_program("1 + 2");
    scratch.write("out", "older").write("wrong.e", "1 + true");
    shell(&scratch, "bigstep build wrong.e -o out").failure(1, &["wrong.e:1:5"]);
    shell(&scratch, "CC=no-such-linker bigstep build p.e -o out").failure(2, &["no-such-linker", "CC"]);
    shell(&scratch, "CC='sh -c \"echo broken >&2; exit 9\"' bigstep build p.e -o out")
        .failure(2, &["broken"]);
    shell(&scratch, "CC=true bigstep build p.e -o out").failure(2, &["no executable"]);
    shell(&scratch, "bigstep build p.e n=1 -o out").failure(2, &["n=1"]);
    for command in ["runtime", "build p.e", "build --object p.e", "explore p.e"] {
        shell(&scratch, &format!("ulimit -f 0; TMPDIR=. bigstep {command} -o out"))
            .failure(2, &["too large"]);
    }
    assert_eq!(shell(&scratch, "cat out; ls -A").success(), "olderout\np.e\nwrong.e\n");
}

#[test]
fn a_signal_ends_the_linker_and_leaves_no_file() {
    for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        let scratch = with_program("1 + 2");
        // The reader of the pipe ends only when the linker has.
        let linker = format!("exec 3> alive; mktemp; kill -s {name} $PPID; sleep 1000");
        scratch.write("out", "older").write("linker", linker);
        let script = "mkdir tmp; mkfifo alive; cat alive &
            TMPDIR=$PWD/tmp CC='sh linker' bigstep build p.e -o out; echo $?; wait; cat out; ls -A tmp";
        assert_eq!(shell(&scratch, script).stdout, format!("{}\nolder", 128 + number));
    }
    let scratch = with_program("1 + 2");
    scratch.write("linker", "kill -s HUP $PPID; cc \"$@\"");
    let ignoring = "trap '' HUP; CC='sh linker' bigstep build p.e -o p && ./p";
    assert_eq!(shell(&scratch, ignoring).success(), "3\n");
}

#[test]
fn a_limit_on_the_size_of_files_gives_a_message() {
    for command in ["run", "eval", "trace", "test", "run --help"] {
        shell(&with_program("1 + 2; test false"), &format!("ulimit -f 0; bigstep {command} p.e > out"))
            .failure(2, &["too large"]);
    }
}

#[test]
fn an_output_that_cannot_be_written_is_named_with_the_cause() {
    let scratch = with_program("1 + 2");
    shell(&scratch, "bigstep build p.e -o ./p.e").failure(2, &["source"]);
    shell(&scratch, "ln -s p.e alias && bigstep build p.e -o alias").failure(2, &["source"]);
    shell(&scratch, "bigstep build - -o p.e < p.e").failure(2, &["source"]);
    shell(&scratch, "bigstep build p.e -o .").failure(2, &["directory"]);
    shell(&scratch, "bigstep build p.e -o missing/out").failure(2, &["missing/out", "no such directory"]);
    shell(&scratch, "bigstep build p.e -o p.e/out").failure(2, &["p.e/out"]);
    assert_eq!(shell(&scratch, "cat p.e").success(), "1 + 2");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named() {
    let scratch = with_program("1 + 2");
    for script in
        ["bigstep run p.e", "bigstep eval p.e", "bigstep emit anf p.e", "bigstep build p.e -o p && ./p"]
    {
        shell(&scratch, &format!("{script} > /dev/full")).failure(2, &["No space"]);
    }
    shell(&scratch, "bigstep build p.e -o /dev/full").failure(2, &["No space"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = with_program("1; let rec range n = ifz n then [] else n :: range (n - 1); range 100000");
    for engine in ["bigstep run p.e", "bigstep eval p.e", "bigstep build p.e -o p && ./p"] {
        assert_eq!(
            shell(&scratch, &format!("({engine}; echo $? > status) | head -n 1; cat status")).success(),
            "1\n0\n"
        );
    }
}

#[test]
fn every_engine_keeps_the_stack_and_memory_limits() {
    for (program, limit) in [(ENDLESS_LIST, "memory"), (ENDLESS_RECURSION, "stack")] {
        let scratch = with_program(program);
        for engine in ["run -O0", "run", "eval"] {
            shell(&scratch, &format!("bigstep {engine} --max-{limit} 8M p.e"))
                .failure(4, &[limit, "8 MiB", "p.e:1:"]);
        }
        let variable = format!("BIGSTEP_MAX_{}", limit.to_uppercase());
        shell(&scratch, &format!("bigstep build p.e -o p && {variable}=8M ./p"))
            .failure(4, &[limit, "8 MiB", "p.e:1:"]);
        shell(&scratch, &format!("{variable}=lots ./p")).failure(2, &[&variable, "lots"]);
    }
}

#[test]
fn a_number_or_a_string_that_explodes_meets_the_memory_limit() {
    for program in [
        "let rec f n = ifz n then 0 else f (n * n); f 3",
        "let rec f s = ifz |s| then 0 else f (s ^ s); f \"a\"",
    ] {
        support::bigstep(&["run", "--max-memory", "256K", "-e", program]).failure(4, &["memory"]);
    }
}

#[test]
fn memory_that_one_size_of_object_has_freed_serves_another() {
    let program = "let rec build f n xs = ifz n then xs else build f (n - 1) (f n :: xs);
                   let rec length xs n = case xs { [] => n | _ :: rest => length rest (n + 1) };
                   length (build (fun n => n) 300000 []) 0; length (build (fun n => show n) 80000 []) 0";
    assert_eq!(support::bigstep(&["run", "--max-memory", "8M", "-e", program]).success(), "300000\n80000\n");
}

#[test]
#[cfg(target_os = "linux")]
fn with_little_address_space_a_program_runs_if_it_fits() {
    let scratch = with_program("let rec sum n = ifz n then 0 else n + sum (n - 1); sum 1000");
    scratch.write("list.e", ENDLESS_LIST).write("deep.e", ENDLESS_RECURSION);
    shell(&scratch, "for file in *.e; do bigstep build $file -o $file.out || exit; done").success();
    // A stack of 128 MiB only just fits in the second of these, and would leave no room for a heap.
    for limit in ["-v 200000", "-d 134000"] {
        for engine in ["bigstep run $0", "bigstep eval $0", "./$0.out"] {
            let limited =
                |file: &str| shell(&scratch, &format!("ulimit {limit} && {}", engine.replace("$0", file)));
            assert_eq!(limited("p.e").success(), "500500\n", "{limit}: {engine}");
            limited("list.e").failure(4, &["memory"]);
            limited("deep.e").failure(4, &["out of"]);
        }
    }
}

#[test]
fn an_endless_list_is_walked_in_constant_space() {
    let scratch = with_program(
        "let rec from n = n :: from (n + 1);
         let rec filter p xs = case xs { [] => [] | x :: r => if p x then x :: filter p r else filter p r };
         let naturals = from 0;
         case filter (fun x => x >= 3000000) naturals { [] => error | x :: _ => x }",
    );
    for level in ["-O0", "-O1"] {
        let script = format!(
            "bigstep build {level} --by name p.e -o p && BIGSTEP_MAX_MEMORY=1M BIGSTEP_MAX_STACK=64K ./p"
        );
        assert_eq!(shell(&scratch, &script).success(), "3000000\n");
    }
}

#[test]
fn every_benchmark_program_gives_one_answer() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs");
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().unwrap() == "e");
    assert!(paths.len() >= 12);
    for path in paths {
        let strategy =
            if fs::read_to_string(&path).unwrap().contains("--by name") { "name" } else { "value" };
        let run = |flag: &str, size: &str| {
            let mut command = Command::new(env!("CARGO_BIN_EXE_bigstep"));
            finish(command.args(["run", flag, "--by", strategy]).arg(&path).arg(size), b"").success()
        };
        // The smallest run of these three is long for an interpreter that is not optimised.
        if ["knapsack", "matrices", "counts"].iter().any(|name| path.file_stem().unwrap() == *name) {
            assert_eq!(run("-O1", "n=2"), run("-O0", "n=2"));
        } else {
            assert_eq!(run("--verify", "n=3"), run("-O0", "n=3"));
        }
    }
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_target_with_another_c_library_gets_no_executable_for_this_one() {
    for library in ["unknown-linux-musl", "linux-android"] {
        let (scratch, target) = (Scratch::new(), format!("{}-{library}", std::env::consts::ARCH));
        let build = ["build", "--target", &target, "-e", "1", "-o", "out"];
        scratch.bigstep(&build).failure(2, &["cannot link for another target"]);
        assert!(!scratch.path().join("out").exists());
        scratch.bigstep(&[&build[..], &["--object"]].concat()).success();
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_output_that_fails_while_the_program_reads_is_blamed() {
    let scratch = Scratch::new();
    scratch.bigstep(&["build", "-o", "ask", "-e", "(write \"?\"; read_line ())"]).success();
    finish(&mut scratch.shell("./ask > /dev/full"), b"a\n").failure(2, &["cannot write the output"]);
}
