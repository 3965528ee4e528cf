//! Finds the class that each of the document's entries names.

use super::catalogue::KINDS;
use super::document::{INHERITED, Position, Problem, SiteEntry};
use super::geometry::Geometry;
use super::results::{ClassKind, Member};
use super::settings::{brief, within};
use crate::crystal::Pair;
use crate::error::{Error, Result};
use crate::limits;
use crate::math::Cell;
use crate::transport::Level;

/// A position names a site this close, in Å: enough for three decimals in a cell of 30 Å.
const SITE_REACH: f64 = 0.03;

/// Which class a member belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// Index in the analysis's `classes`.
    pub class: usize,
    /// Whether it runs against that class's member, in a class whose two directions differ.
    pub reversed: bool,
}

/// Any entry of the document.
pub struct Entry {
    pub kind: ClassKind,
    /// In its list.
    pub index: usize,
    pub member: Member,
    /// A state's energy or a jump's barrier; 0 if it is inherited.
    pub energy: f64,
    /// A state's prefactor or a jump's frequency; 1 if it is inherited.
    pub prefactor: f64,
    pub inherits_barrier: bool,
    pub inherits_frequency: bool,
}

impl Entry {
    pub fn path(&self) -> String {
        format!("{}[{}]", self.kind.list(), self.index)
    }

    /// Whether it is a jump with a barrier, so that its frequency is an attempt frequency and not a rate.
    pub fn is_activated(&self) -> bool {
        self.kind.is_jump() && (self.energy != 0.0 || self.inherits_barrier)
    }

    /// The paths of its two numbers.
    pub fn number_paths(&self) -> [String; 2] {
        let fields = if self.kind.is_jump() { ["barrier", "frequency"] } else { ["energy", "prefactor"] };
        fields.map(|field| format!("{}.{field}", self.path()))
    }

    pub fn level(&self) -> Result<Level> {
        let path = |field: usize| move || self.number_paths()[field].clone();
        let energy = within(self.energy, -limits::ENERGY..=limits::ENERGY, path(0), "an energy in eV")?;
        let prefactor = match self.kind.is_jump() {
            true => within(
                self.prefactor,
                0.0..=f64::MAX,
                path(1),
                "a frequency in THz, or 0 to turn the jump off",
            )?,
            false => within(self.prefactor, f64::MIN_POSITIVE..=f64::MAX, path(1), "a factor above 0")?,
        };
        Ok(Level { ln_prefactor: prefactor.ln(), energy })
    }
}

/// Members, each with its energy and prefactor as they were given.
type List = Vec<(Member, Option<f64>, Option<f64>)>;

/// Every entry, in the order of the kinds.
pub fn entries(problem: &Problem) -> Vec<Entry> {
    let mut lists: [List; 6] = Default::default();
    let (some, none) = (|position: &Position| Some(position.clone()), Member::default);
    let site = |entry: &SiteEntry| (Member { at: some(&entry.at), ..none() }, entry.energy, entry.prefactor);
    let pair = |solute, vacancy| Member { solute: some(solute), vacancy: some(vacancy), ..none() };
    let jump = |solute, from, to| Member { solute, from: some(from), to: some(to), ..none() };
    if let Some(vacancy) = &problem.vacancy {
        lists[0].extend(vacancy.sites.iter().map(site));
        lists[1].extend(
            vacancy.jumps.iter().flatten().map(|e| (jump(None, &e.from, &e.to), e.barrier, e.frequency)),
        );
    }
    if let Some(solute) = &problem.solute {
        lists[2].extend(solute.sites.iter().map(site));
        lists[3].extend(solute.pairs.iter().map(|e| (pair(&e.solute, &e.vacancy), e.energy, e.prefactor)));
        lists[4].extend(
            solute.jumps.iter().map(|e| (jump(some(&e.solute), &e.from, &e.to), e.barrier, e.frequency)),
        );
        lists[5]
            .extend(solute.exchanges.iter().map(|e| (pair(&e.solute, &e.vacancy), e.barrier, e.frequency)));
    }
    let of_kind = |(kind, list): (ClassKind, List)| {
        let is_inherited = move |number| {
            matches!(kind, ClassKind::SoluteJump | ClassKind::Exchange) && number == Some(INHERITED)
        };
        list.into_iter().enumerate().map(move |(index, (member, energy, prefactor))| Entry {
            kind,
            index,
            member,
            energy: energy.filter(|_| !is_inherited(energy)).unwrap_or(0.0),
            prefactor: prefactor.filter(|_| !is_inherited(prefactor)).unwrap_or(1.0),
            inherits_barrier: is_inherited(energy),
            inherits_frequency: is_inherited(prefactor),
        })
    };
    KINDS.into_iter().zip(lists).flat_map(of_kind).collect()
}

/// The document without the entries that name no class.
pub fn pruned(geometry: &Geometry, problem: &Problem) -> Problem {
    let all = entries(problem);
    let mut stays =
        all.iter().map(|entry| geometry.classify(entry.kind, &entry.member, &String::new).is_ok());
    let mut stays = || stays.next().unwrap_or(true);
    let mut problem = problem.clone();
    if let Some(vacancy) = &mut problem.vacancy {
        vacancy.sites.retain(|_| stays());
        vacancy.jumps.iter_mut().for_each(|jumps| jumps.retain(|_| stays()));
    }
    if let Some(solute) = &mut problem.solute {
        solute.sites.retain(|_| stays());
        solute.pairs.retain(|_| stays());
        solute.jumps.retain(|_| stays());
        solute.exchanges.retain(|_| stays());
    }
    problem
}

/// A site and its cell.
type Located = (usize, Cell);

/// The pair from one located site to another.
pub fn between((from, start): Located, (to, end): Located) -> Pair {
    Pair { from, to, cell: end - start }
}

impl Geometry {
    /// The site at a position of the document.
    pub fn locate(&self, position: &[f64], path: impl Fn() -> String) -> Result<Located> {
        let point = self.crystal.primitive_position(position, &path)?;
        let (site, cell, miss) = self.network.sites.nearest(&point);
        if miss > SITE_REACH.max(3.0 * self.crystal.tolerance).min(self.crystal.shortest / 3.0) {
            let nearest: Vec<String> = self.position(site, &cell).into_iter().map(brief).collect();
            let message = format!(
                "No {} site is here; one is {miss:.3} Å away, at [{}]. Give fractional coordinates in the document's cell.",
                self.given.species,
                nearest.join(", ")
            );
            return Err(Error::invalid(path(), message));
        }
        if cell.amax() > 100_000_000 {
            return Err(Error::too_large(
                path(),
                "It is too far from the cell. Give a nearer member of its class.",
            ));
        }
        Ok((site, cell))
    }

    /// The class of a member, and whether it runs against that class's *first* member. `path` names the entry.
    pub fn classify(&self, kind: ClassKind, member: &Member, path: &dyn Fn() -> String) -> Result<Match> {
        let (network, space) = (&self.network, &self.space);
        let field = |name: &str| format!("{}.{name}", path()).trim_start_matches('.').to_owned();
        let locate = |position: &Option<Position>, name: &str| {
            self.locate(position.as_deref().unwrap_or_default(), || field(name))
        };
        let jump =
            |pair: Pair, name: &str| network.find_jump(&pair).ok_or_else(|| self.no_jump(&pair, field(name)));
        let apart = |pair: Pair, name: &str| match pair.is_on_site() {
            true => Err(Error::invalid(
                field(name),
                "The vacancy is on the solute's own site. Give it another; a swap of the two goes in solute.exchanges.",
            )),
            false => Ok(pair),
        };
        let (index, reversed) = match kind {
            ClassKind::VacancySite | ClassKind::SoluteSite => {
                (network.site_classes.class(locate(&member.at, "at")?.0), false)
            }
            ClassKind::VacancyJump | ClassKind::Exchange => {
                let [(start, first), (end, second)] = match kind {
                    ClassKind::Exchange => [(&member.solute, "solute"), (&member.vacancy, "vacancy")],
                    _ => [(&member.from, "from"), (&member.to, "to")],
                };
                let place = network
                    .jump_classes
                    .place(jump(between(locate(start, first)?, locate(end, second)?), second)?);
                (place.class, place.reversed)
            }
            ClassKind::Pair => {
                let pair = apart(
                    between(locate(&member.solute, "solute")?, locate(&member.vacancy, "vacancy")?),
                    "vacancy",
                )?;
                let class = space.find(&pair).and_then(|state| self.catalogue.pair_class(space, state));
                let class = class.ok_or_else(|| self.out_of_range("The vacancy is", field("vacancy")))?;
                return Ok(Match { class, reversed: false });
            }
            ClassKind::SoluteJump => {
                let (solute, from, to) = (
                    locate(&member.solute, "solute")?,
                    locate(&member.from, "from")?,
                    locate(&member.to, "to")?,
                );
                let (start, _) = (apart(between(solute, from), "from")?, apart(between(solute, to), "to")?);
                let jump = jump(between(from, to), "to")?;
                let place = space.find(&start).and_then(|state| space.find_jump(network, state, jump));
                let place = place.ok_or_else(|| self.out_of_range("Both ends are", field("from")))?;
                (place.class, place.reversed)
            }
        };
        Ok(Match { class: self.catalogue.of_kind(kind).start + index, reversed })
    }

    fn no_jump(&self, pair: &Pair, path: String) -> Error {
        if pair.is_on_site() {
            return Error::invalid(
                path,
                "Both ends are the same site. Give a neighbour; it may lie outside the cell.",
            );
        }
        let (length, cutoff) = (self.network.sites.vector(pair).norm(), brief(self.given.cutoff));
        Error::invalid(
            path,
            format!(
                "This jump is {length:.4} Å long, past the cutoff of {cutoff} Å. Raise network.cutoff, or remove the entry."
            ),
        )
    }

    fn out_of_range(&self, subject: &str, path: String) -> Error {
        let shells = self.space.shells;
        let jumps = if shells == 1 { "jump" } else { "jumps" };
        Error::invalid(
            path,
            format!(
                "{subject} more than {shells} {jumps} from the solute. Raise solute.shells, or remove the entry."
            ),
        )
    }
}
