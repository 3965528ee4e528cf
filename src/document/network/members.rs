//! From an entry's positions to its class, and back.

use crate::crystal::{Location, Place, Span};
use crate::document::catalogue::Item;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::document::settings::brief;
use crate::document::{ClassKind, Member, Network, lists};
use crate::error::{Error, Result};
use crate::pair::Pair;

/// Which of a kind's three positions is meant.
const SOLUTE: usize = 0;
const START: usize = 1;
const END: usize = 2;

/// Reads one member.
pub struct Reader<'a> {
    pub geometry: &'a Geometry,
    pub given: &'a Network,
    pub kind: ClassKind,
    pub member: &'a Member,
    /// Of its entry.
    pub path: &'a dyn Fn() -> String,
}

impl Reader<'_> {
    pub fn classify(&self) -> Result<Place> {
        let Geometry { alloy, space, catalogue, .. } = self.geometry;
        let graph = self.geometry.graph();
        let role = self.kind.role();
        let in_role = match role {
            Role::LoneState => graph.state_classes.place(self.site(START)?.node),
            Role::SoluteSite => alloy.position_classes.place(self.site(SOLUTE)?.node),
            Role::LoneJump => graph.jump_classes.place(self.jump(self.site(START)?, self.site(END)?, END)?),
            Role::Pair => {
                let pair = self.pair(self.site(SOLUTE)?, START)?;
                let place = space.find(&pair).and_then(|pair| catalogue.pair_place(space, pair));
                return place.ok_or_else(|| self.out_of_range("The vacancy is"));
            }
            Role::PairJump => {
                let (pair, jump) = self.pair_and_jump()?;
                let place = space.find(&pair).and_then(|pair| space.find_jump(alloy, pair, jump));
                place.ok_or_else(|| self.out_of_range("Both ends are"))?
            }
        };
        Ok(catalogue.place(role, in_role))
    }

    /// An exchange has no end of its own: its vacancy goes to the solute's site.
    fn pair_and_jump(&self) -> Result<(Pair, usize)> {
        let solute = self.site(SOLUTE)?;
        let start = self.site(START)?;
        if self.kind.row().positions[END].is_none() {
            return Ok((Pair::of(solute, start), self.jump(start, solute, START)?));
        }
        let end = self.site(END)?;
        let pair = self.pair(solute, START)?;
        self.pair(solute, END)?;
        Ok((pair, self.jump(start, end, END)?))
    }

    fn path_of(&self, position: usize) -> String {
        let name = self.kind.row().positions[position].map_or("", |field| field.name());
        format!("{}.{name}", (self.path)()).trim_start_matches('.').to_owned()
    }

    fn site(&self, position: usize) -> Result<Location> {
        let given = self.kind.row().positions[position].and_then(|field| self.member.position(field));
        self.geometry
            .form
            .state_at(self.geometry, given.map_or(&[], Vec::as_slice), &|| self.path_of(position))
    }

    /// The solute with the vacancy at one of its positions.
    fn pair(&self, solute: Location, position: usize) -> Result<Pair> {
        let vacancy = self.site(position)?;
        if vacancy == solute {
            let message = "The vacancy is on the solute's own site. Give it another; a swap of the two goes in solute.exchanges.";
            return Err(Error::invalid(self.path_of(position), message));
        }
        Ok(Pair::of(solute, vacancy))
    }

    /// `blamed` is the position that a refusal points at.
    fn jump(&self, start: Location, end: Location, blamed: usize) -> Result<usize> {
        let span = Span::between(start, end);
        self.geometry.alloy.mechanism.jump_along(&span).ok_or_else(|| {
            let message = match span.is_on_site() {
                true => "Both ends are the same site. Give a neighbour; it may lie outside the cell.".to_owned(),
                false => format!(
                    "This jump is {:.4} Å long, past the cutoff of {} Å. Raise network.cutoff, or remove the entry.",
                    self.geometry.graph().centres.vector(&span).norm(),
                    brief(self.given.cutoff)
                ),
            };
            Error::invalid(self.path_of(blamed), message)
        })
    }

    fn out_of_range(&self, subject: &str) -> Error {
        let shells = self.geometry.space.shells;
        let jumps = if shells == 1 { "jump" } else { "jumps" };
        let (beyond, field) = match self.geometry.extent.neighbours {
            Some(last) if shells == 1 => (format!("past the solute's neighbour number {last}"), "neighbours"),
            _ => (format!("more than {shells} {jumps} from the solute"), "shells"),
        };
        let message = format!("{subject} {beyond}. Raise solute.{field}, or remove the entry.");
        Error::invalid(self.path_of(START), message)
    }
}

/// The first member of a class, with its first position in cell 0; or the jump that undoes it, if `reversed`.
pub fn first_member(geometry: &Geometry, kind: ClassKind, item: &Item, reversed: bool) -> Member {
    let node = item.ends[0].node;
    let (solute, start) = match item.role {
        Role::Pair | Role::PairJump => (geometry.space.pairs[node].solute, geometry.space.pairs[node].defect),
        Role::LoneState | Role::LoneJump | Role::SoluteSite => (node, Location::home(node)),
    };
    let end = item.jump.map_or(start, |jump| geometry.graph().jumps[jump].span.end().shifted(&start.cell));
    let solute = Location::home(solute);
    let sites = match reversed {
        false => [solute, start, end],
        true => [if item.moves_solute { start } else { solute }, end, start],
    };
    let used = sites.into_iter().zip(kind.row().positions).filter(|(_, field)| field.is_some());
    let positions: Vec<_> = used.map(|(site, _)| geometry.centre(&site)).collect();
    lists::member(kind, &positions).unwrap_or_default()
}
