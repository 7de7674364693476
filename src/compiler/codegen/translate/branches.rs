//! Choosing a branch, by a comparison or by a constructor's tag.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value, types};
use rustc_hash::FxHashMap;

use super::Translator;
use crate::compiler::anf::{Atom, Body, Choice, Count, End, Step, Threshold};
use crate::language::abt::{Constructor, Datatype};
use crate::runtime::layout::{TAG_MASK, TAG_SHIFT, word};

/// A small number, such as the tag of a constructor without fields, lies above the pointer bit.
const SMALL_SHIFT: u32 = 1;

impl Translator<'_, '_> {
    pub(super) fn branches(&mut self, choice: Choice, branches: &[Body<Count>]) {
        // Without constant constructors the subject is a pointer, but only within the branches: elsewhere it may be a
        // result that `unbox` left empty.
        let object = match choice {
            Choice::Switch(subject, datatype) if !datatype.has_constants() => Some(self.atom(subject)),
            _ => None,
        };
        let learnt = object.filter(|object| self.objects.insert(*object));
        for (block, branch) in self.choose(choice, branches) {
            self.enter(block);
            self.body(branch);
        }
        if let Some(object) = learnt {
            self.objects.remove(&object);
        }
    }

    /// Goes to a block for one of the branches. Gives the blocks that are still to be filled, each with its branch.
    fn choose<'b>(&mut self, choice: Choice, branches: &'b [Body<Count>]) -> Vec<(Block, &'b Body<Count>)> {
        let (mut blocks, mut unfilled) = (Vec::new(), Vec::new());
        // The constructors that a `case` does not name all jump to its last arm, or return the same. They share a block.
        let mut latest_exit: Option<(Block, &Body<Count>)> = None;
        for branch in branches {
            if let Some((block, _)) = latest_exit.filter(|(_, earlier)| *earlier == branch) {
                blocks.push(block);
                continue;
            }
            let block =
                if self.always_fails(&branch.steps, &branch.end) { self.cold_block() } else { self.block(0) };
            if let End::Jump(..) | End::Return(_) = branch.end {
                latest_exit = Some((block, branch));
            }
            blocks.push(block);
            unfilled.push((block, branch));
        }
        match choice {
            // The likelier branch goes second, where it needs no jump.
            Choice::If(test) if self.likelihood(&branches[0]) > self.likelihood(&branches[1]) => {
                self.branch(test.negated(), blocks[1], blocks[0])
            }
            Choice::If(test) => self.branch(test, blocks[0], blocks[1]),
            Choice::Switch(subject, datatype) => self.switch(subject, datatype, &blocks),
        }
        unfilled
    }

    /// Whether these steps can only lead to an error. A join among them may have another way out.
    pub(super) fn always_fails(&self, steps: &[Step<Count>], end: &End<Count>) -> bool {
        let ends_badly = match end {
            End::Error(_) => true,
            End::Jump(label, _) => self.is_cold(self.joins[label]),
            End::Return(_) | End::TailCall(_) | End::Branch(..) => false,
        };
        ends_badly && !steps.iter().any(|step| matches!(step, Step::Join(..)))
    }

    /// A guess: a loop goes round more often than it ends. Failing that, a branch that tests again does more work.
    fn likelihood(&self, branch: &Body<Count>) -> (bool, bool) {
        let loops = |end: &End<Count>| match (end, self.top) {
            (End::TailCall(call), Some((id, _))) => call.is_to(id),
            _ => false,
        };
        let searched = self.unit.program.thresholds[Threshold::LoopSearch];
        (branch.all_ends().take(searched).any(loops), matches!(branch.end, End::Branch(..)))
    }

    /// A constructor without fields is its tag. The others have theirs in a header.
    fn switch(&mut self, subject: Atom, datatype: Datatype, blocks: &[Block]) {
        let subject = self.atom(subject);
        let (constants, objects): (Vec<Constructor>, _) =
            datatype.constructors().partition(|constructor| constructor.is_constant());
        match (&constants[..], &objects[..]) {
            ([], _) => {}
            (_, []) => return self.dispatch(subject, SMALL_SHIFT, &constants, blocks),
            ([only], _) => {
                let constant = self.atom(Atom::Constant(*only));
                let is_it = self.builder.ins().icmp(IntCC::Equal, subject, constant);
                self.leave_if(is_it, blocks[only.tag], &[]);
            }
            _ => {
                let (if_constant, if_object) = (self.block(0), self.block(0));
                let is_object = self.pointer_bit(subject);
                self.builder.ins().brif(is_object, if_object, &[], if_constant, &[]);
                self.enter(if_constant);
                self.dispatch(subject, SMALL_SHIFT, &constants, blocks);
                self.enter(if_object);
            }
        }
        if let [only] = objects[..] {
            return self.jump(blocks[only.tag], &[]);
        }
        let header = self.load_word(subject, word::HEADER);
        let tag = self.builder.ins().band_imm_u(header, (TAG_MASK << TAG_SHIFT) as i64);
        self.dispatch(tag, TAG_SHIFT, &objects, blocks);
    }

    /// `shifted` is a candidate's tag, shifted left by `shift` bits. Goes to that candidate's block. A few are tried in
    /// turn, and more are looked up in a table. Those that share the commonest block need no test.
    fn dispatch(&mut self, shifted: Value, shift: u32, candidates: &[Constructor], blocks: &[Block]) {
        let mut shares: FxHashMap<Block, usize> = FxHashMap::default();
        candidates.iter().for_each(|candidate| *shares.entry(blocks[candidate.tag]).or_default() += 1);
        let commonest =
            candidates.iter().map(|candidate| blocks[candidate.tag]).max_by_key(|block| shares[block]);
        let otherwise = commonest.expect("there is a candidate");
        if candidates.len() - shares[&otherwise] <= self.unit.program.thresholds[Threshold::InTurn] {
            for Constructor { tag, .. } in candidates.iter().filter(|other| blocks[other.tag] != otherwise) {
                let is_it = self.builder.ins().icmp_imm_u(IntCC::Equal, shifted, (tag << shift) as i64);
                self.leave_if(is_it, blocks[*tag], &[]);
            }
            return self.jump(otherwise, &[]);
        }
        let tag = self.builder.ins().ushr_imm_u(shifted, i64::from(shift));
        let index = self.builder.ins().ireduce(types::I32, tag);
        let mut row = |block: &Block| self.builder.func.dfg.block_call(*block, &[]);
        let rows = JumpTableData::new(row(&otherwise), &Vec::from_iter(blocks.iter().map(row)));
        let table = self.builder.create_jump_table(rows);
        self.builder.ins().br_table(index, table);
    }
}
