//! The XML parts of a zipped workbook, as streams of events.

use std::io::{self, BufReader, Cursor, Read};

use quick_xml::{XmlVersion, escape::unescape, events::BytesStart, events::Event};

use crate::{Fault, Result, clean, fault, limits::check_unpacked};

pub const LOCKED: &str = "it has a password; save it without one";

pub fn damaged(error: impl ToString) -> Fault {
    fault(format!("the workbook cannot be read: {}", clean(&error.to_string())))
}

/// Names come without their prefix.
pub enum Node<'a> {
    Open(&'a str, XmlTag<'a>),
    Text(&'a str),
    Close(&'a str),
}

#[derive(Clone, Copy)]
pub struct XmlTag<'a>(&'a BytesStart<'a>);

impl XmlTag<'_> {
    /// An attribute, which is empty if it is missing.
    pub fn get(self, name: &str) -> String {
        let mut attributes = self.0.attributes();
        let found =
            attributes.with_checks(false).flatten().find(|it| it.key.local_name().as_ref() == name);
        found
            .and_then(|it| it.normalized_value(XmlVersion::Implicit1_0).ok())
            .unwrap_or_default()
            .into()
    }

    /// An attribute that counts from 1, and is 1 if it is missing.
    pub fn count(self, name: &str) -> usize {
        self.get(name).parse::<u32>().unwrap_or(1).max(1) as usize
    }
}

pub struct Archive<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    /// Measures the parts before any is held in memory.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let (mut zip, mut total) =
            (zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, 0u64);
        for index in 0..zip.len() {
            let part = zip.by_index(index).map_err(damaged)?;
            let stated = part.size();
            total = total.saturating_add(stated);
            check_unpacked(total)?;
            if io::copy(&mut part.take(stated + 1), &mut io::sink()).map_err(damaged)? > stated {
                return Err(damaged("a part is larger than it says"));
            }
        }
        Ok(Self(zip))
    }

    pub fn has(&self, part: &str) -> bool {
        self.0.index_for_name(part).is_some()
    }

    /// Shows `visit` each node of `part`, if there is one of that name in any case.
    pub fn walk(&mut self, part: &str, mut visit: impl FnMut(Node) -> Result<()>) -> Result<()> {
        let is_meant = |name: &str| name.replace('\\', "/").eq_ignore_ascii_case(part);
        let found = self.0.file_names().position(|name| name.is_ok_and(|name| is_meant(&name)));
        let Some(index) = found else { return Ok(()) };
        let part = BufReader::new(self.0.by_index(index).map_err(damaged)?);
        let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(part), Vec::new());
        reader.config_mut().expand_empty_elements = true;
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Start(tag) => visit(Node::Open(tag.local_name().as_ref(), XmlTag(&tag)))?,
                Event::End(tag) => visit(Node::Close(tag.local_name().as_ref()))?,
                Event::Text(text) => visit(Node::Text(&text))?,
                Event::GeneralRef(name) => {
                    visit(Node::Text(&unescape(&format!("&{};", &*name)).map_err(damaged)?))?
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }

    /// The part that `part`, or with "" the archive, has the `wanted` relation to.
    pub fn related(
        &mut self,
        part: &str,
        wanted: impl Fn(XmlTag) -> bool,
    ) -> Result<Option<String>> {
        let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
        let mut target = None;
        self.walk(&format!("{folder}_rels/{name}.rels"), |node| {
            if let Node::Open("Relationship", relation) = node
                && wanted(relation)
            {
                target = Some(relation.get("Target"));
            }
            Ok(())
        })?;
        Ok(target.map(|it| it.strip_prefix('/').map_or(format!("{folder}{it}"), str::to_owned)))
    }
}
