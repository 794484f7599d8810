//! One instance, with each of its lines given to a part.

use super::sizes::{Form, Sizes, names_a_size};
use super::{detect, extras, fit::Fit, line::TextLine, sections::Sections, shape::Shape};
use crate::clean;

pub struct Outline<'a> {
    /// What a caption `instance NAME` says.
    pub name: Option<String>,
    /// The words above or beside the sizes.
    pub title: Option<String>,
    /// Lines of numbers above the sizes.
    pub above: Vec<TextLine<'a>>,
    pub sizes: Sizes<'a>,
    /// What stands beside the sizes, and between them and the times.
    pub extras: Vec<TextLine<'a>>,
    pub shape: Shape,
    pub times: Vec<TextLine<'a>>,
    pub sections: Sections<'a>,
    /// Every other line up to the next instance.
    pub after: Vec<TextLine<'a>>,
}

pub fn is_title(line: TextLine) -> bool {
    line.text.contains(char::is_alphabetic) && !line.is_value()
}

impl<'a> Outline<'a> {
    /// `lines` start at the sizes, and `above` is the line before those.
    pub fn new(fit: Fit<'a>, lines: &[TextLine<'a>], above: Option<TextLine<'a>>) -> Self {
        let Fit { sizes, shape, first_row, start, end } = fit;
        let is_extra = |&(index, &line): &(usize, &TextLine)| {
            index != 0
                && index != sizes.second_line
                && !(sizes.form == Form::Words && names_a_size(line))
        };
        let under = lines[..start].iter().enumerate().filter(is_extra).map(|(_, &line)| line);
        let has_captions = above.is_some_and(detect::is_taillard_caption);
        let beside = Some(sizes.beside)
            .filter(|it| it.width > 0 && !(has_captions && it.width == extras::TAILLARD_FIELDS));
        let own_words = [sizes.line.split_label().0, sizes.beside]
            .into_iter()
            .filter(|_| sizes.form == Form::OneLine);
        let title = own_words.chain(above.filter(|_| !has_captions)).find(|&line| is_title(line));
        Self {
            name: None,
            title: title.map(|line| clean(line.text.trim_end().trim_end_matches(':'))),
            above: Vec::new(),
            sizes,
            extras: beside.into_iter().chain(under).collect(),
            shape,
            times: first_row.into_iter().chain(lines[start..end].iter().copied()).collect(),
            sections: Sections::default(),
            after: Vec::new(),
        }
    }
}
