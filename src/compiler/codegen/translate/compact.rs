//! The compact translation, for a function so large that Cranelift would take minutes and gigabytes over it.
//!
//! Every variable has a place in the function's frame, so no value is live in a register for long. And each
//! long run of steps, or deep nest of bodies, becomes a *piece*: a function of its own, which is given the
//! frame's address.

use std::ptr;
use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, StackSlotData, StackSlotKind, Value, types};
use rustc_hash::FxHashMap;

use super::Translator;
use crate::compiler::anf::{Body, Count, End, Function, Label, Step, Threshold, Thresholds, Var};
use crate::compiler::codegen::Effort;
use crate::compiler::codegen::pieces::{Base, Contents, Frame, Layout, Piece};
use crate::compiler::codegen::unit::{Symbol, WORD};

impl<'u> Translator<'_, 'u> {
    pub(super) fn make_frame(&mut self, function: &'u Function<Count>) {
        let vars = function.body.all_steps().flat_map(Step::bound).chain(&function.parameters).copied();
        let (offsets, joins) = (vars.zip((0..).step_by(WORD)).collect(), function.body.joins().collect());
        let mut layout = Layout { offsets, joins, nests: FxHashMap::default() };
        find_nests(&function.body, 1, &self.unit.program.thresholds, &mut layout);
        let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, (layout.offsets.len() * WORD) as u32, 3);
        self.frame = Some(Frame {
            base: Base::Own(self.builder.create_sized_stack_slot(slot)),
            layout: Rc::new(layout),
        });
        self.effort = Effort::Least;
    }

    /// In the compact translation: the frame's address, and the variable's offset from it.
    pub(super) fn place(&mut self, var: Var) -> Option<(Value, usize)> {
        let offset = self.frame.as_ref()?.layout.offsets[&var];
        Some((self.frame_address()?, offset))
    }

    /// In the compact translation a jump passes nothing, but stores its results in these.
    pub(super) fn stored_by_jump(&self, label: Label) -> Option<&'u [Var]> {
        Some(self.frame.as_ref()?.layout.joins[&label])
    }

    fn frame_address(&mut self) -> Option<Value> {
        Some(match self.frame.as_ref()?.base {
            Base::Own(slot) => self.builder.ins().stack_addr(types::I64, slot, 0),
            Base::Given(address) => address,
        })
    }

    /// Makes a piece of the first steps, if there are more than enough and each leads on to the next.
    pub(super) fn outline_run(&mut self, steps: &mut &'u [Step<Count>]) -> Option<()> {
        let piece = self.unit.program.thresholds[Threshold::Piece];
        let leads_on = |step: &Step<Count>| !matches!(step, Step::Join(label, _, body) if !body.always_jumps_to(*label, piece));
        (self.is_compact() && steps.len() > piece && steps[..piece].iter().all(leads_on)).then_some(())?;
        self.call_piece(Contents::Run(steps.split_off(..piece)?)).map(drop)
    }

    /// Makes a piece of a body, if it is one of the nests. The piece says by which jump it was left.
    pub(super) fn outline_nest(&mut self, body: &'u Body<Count>) -> Option<()> {
        let exits = self.frame.as_ref()?.layout.nests.get(&ptr::from_ref(body))?.clone();
        let last = *exits.last()?;
        let taken = self.call_piece(Contents::Nest(body, exits.clone()))?;
        for (index, label) in (0..).zip(&exits[..exits.len() - 1]) {
            let is_taken = self.builder.ins().icmp_imm_u(IntCC::Equal, taken, index);
            self.leave_if(is_taken, self.joins[label], &[]);
        }
        self.jump(self.joins[&last], &[]);
        Some(())
    }

    fn call_piece(&mut self, contents: Contents<'u>) -> Option<Value> {
        self.unit.pieces.push(Piece { contents, layout: self.frame.as_ref()?.layout.clone() });
        self.check_stack();
        self.stack_checked = true;
        let frame = self.frame_address()?;
        self.call_symbol(Symbol::Piece(self.unit.pieces.len() - 1), &[frame]).pop()
    }

    pub(super) fn piece(&mut self, index: usize, frame: Value) {
        let Piece { contents, layout } = self.unit.pieces[index].clone();
        (self.frame, self.effort) = (Some(Frame { base: Base::Given(frame), layout }), Effort::Least);
        match contents {
            Contents::Run(steps) => {
                self.steps(steps);
                self.builder.ins().return_(&[frame]);
            }
            Contents::Nest(body, exits) => {
                let blocks: Vec<_> = exits.iter().map(|_| self.block(0)).collect();
                self.joins.extend(exits.into_iter().zip(blocks.iter().copied()));
                self.body(body);
                for (index, block) in blocks.into_iter().enumerate() {
                    self.enter(block);
                    let taken = self.constant(index);
                    self.builder.ins().return_(&[taken]);
                }
            }
        }
    }
}

/// Gives the outer joins that a body jumps to; or none, if there are many or it may leave the function.
fn find_nests(
    body: &Body<Count>,
    depth: usize,
    thresholds: &Thresholds,
    layout: &mut Layout,
) -> Option<Vec<Label>> {
    let mut exits = match body.end {
        End::Jump(label, _) => Some(vec![label]),
        End::If(..) | End::Error(_) => Some(Vec::new()),
        End::Return(_) | End::TailCall(_) => None,
    };
    for child in body.children() {
        exits = exits.zip(find_nests(child, depth + 1, thresholds, layout)).map(|(mut exits, more)| {
            exits.retain(|label| !more.contains(label));
            [exits, more].concat()
        });
        exits = exits.filter(|exits| exits.len() <= thresholds[Threshold::Exits]);
    }
    let is_own =
        |label: &Label| body.steps.iter().any(|step| matches!(step, Step::Join(own, ..) if own == label));
    exits.as_mut()?.retain(|label| !is_own(label));
    if depth.is_multiple_of(thresholds[Threshold::Piece]) {
        layout.nests.insert(ptr::from_ref(body), exits.clone()?);
    }
    exits
}
