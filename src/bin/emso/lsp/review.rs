//! Solves open files in the background, and publishes what it finds.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use emso::Options;
use emso::editor::{File, Mark, MarkKind};
use lsp_server::{Connection, Notification, Request};
use serde_json::{Value, json};

use super::uri::Uris;

/// Solving waits so long for the next key.
const PAUSE: Duration = Duration::from_millis(100);
/// What is decided within this time is published without waiting for the rest.
const FIRST_LOOK: Duration = Duration::from_secs(1);

pub struct Reviewer {
    /// A job must not keep the connection open.
    connection: Weak<Connection>,
    options: Options,
    timeout: Duration,
    refreshes_hints: bool,
    /// By URI, the review of the latest version.
    reviews: BTreeMap<String, Arc<Review>>,
}

struct Review {
    connection: Weak<Connection>,
    uri: String,
    version: Option<i64>,
    uris: Uris,
    refreshes_hints: bool,
    /// `None` once it is cancelled. The lock keeps an old review from publishing after a new one.
    marks: Mutex<Option<Vec<Mark>>>,
}

impl Reviewer {
    /// `client` has the parameters of `initialize`.
    pub fn new(
        connection: &Arc<Connection>,
        client: &Value,
        options: Options,
        timeout: Duration,
    ) -> Self {
        Self {
            connection: Arc::downgrade(connection),
            options,
            timeout,
            refreshes_hints: client["capabilities"]["workspace"]["inlayHint"]["refreshSupport"]
                == true,
            reviews: BTreeMap::new(),
        }
    }

    /// Cancels the review of the version before.
    pub fn start(&mut self, uri: &str, version: Option<i64>, file: File, uris: Uris) {
        let review = Arc::new(Review {
            connection: self.connection.clone(),
            uri: uri.to_owned(),
            version,
            uris,
            refreshes_hints: self.refreshes_hints,
            marks: Mutex::new(Some(Vec::new())),
        });
        if let Some(old) = self.reviews.insert(uri.to_owned(), review.clone()) {
            *old.marks() = None;
        }
        let watched = review.clone();
        let options = self.options.clone().watch(move |_| match *watched.marks() {
            Some(_) => ControlFlow::Continue(()),
            None => ControlFlow::Break(()),
        });
        let timeout = self.timeout;
        std::thread::spawn(move || review.run(&file, &options, timeout));
    }

    pub fn forget(&mut self, uri: &str) {
        if let Some(review) = self.reviews.remove(uri) {
            *review.marks() = None;
            review.send(&[]);
        }
    }

    pub fn marks(&self, uri: &str) -> Vec<Mark> {
        let marks = self
            .reviews
            .get(uri)
            .and_then(|review| review.marks().clone());
        marks.unwrap_or_default()
    }

    pub fn has_errors(&self, uri: &str) -> bool {
        self.marks(uri)
            .iter()
            .any(|mark| mark.kind == MarkKind::Error)
    }
}

fn verdicts(file: &File, options: &Options) -> Vec<Mark> {
    match emso::check(file.source(), options) {
        Ok(check) => {
            let of_questions = file.answers(&check).into_iter().map(|answer| answer.mark);
            Vec::from_iter(file.marks_of_check(&check).into_iter().chain(of_questions))
        }
        Err(error) => file.marks_of_error(&error),
    }
}

impl Review {
    fn marks(&self) -> MutexGuard<'_, Option<Vec<Mark>>> {
        self.marks.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends at the first step that finds it cancelled.
    fn run(&self, file: &File, options: &Options, timeout: Duration) -> Option<()> {
        let within = |limit: Duration| options.clone().timeout(limit.min(timeout));
        let errors = file.errors(&within(timeout));
        self.publish(&errors)?;
        if !errors.is_empty() {
            return None;
        }
        std::thread::sleep(PAUSE);
        self.marks().as_ref()?;
        let mut marks = verdicts(file, &within(FIRST_LOOK));
        let is_decided = |mark: &Mark| mark.kind != MarkKind::Unknown;
        if timeout > FIRST_LOOK && !marks.iter().all(is_decided) {
            marks.retain(is_decided);
            self.publish(&marks)?;
            marks = verdicts(file, &within(timeout));
        }
        self.publish(&marks)?;
        let findings = file.marks_of_lint(&emso::lint(file.source(), &within(timeout)).ok()?);
        if findings.is_empty() {
            return None;
        }
        self.publish(&[marks, findings].concat())
    }

    /// `None` if the review is cancelled.
    fn publish(&self, marks: &[Mark]) -> Option<()> {
        let mut published = self.marks();
        *published.as_mut()? = marks.to_vec();
        self.send(marks);
        Some(())
    }

    fn send(&self, marks: &[Mark]) {
        static REQUESTS: AtomicI32 = AtomicI32::new(0);
        let Some(connection) = self.connection.upgrade() else {
            return;
        };
        let diagnostics = Vec::from_iter(marks.iter().map(|mark| self.diagnostic(mark)));
        let params = json!({"uri": self.uri, "version": self.version, "diagnostics": diagnostics});
        let notification = Notification::new("textDocument/publishDiagnostics".to_owned(), params);
        // If the editor has gone, the main loop ends too.
        let _ = connection.sender.send(notification.into());
        if self.refreshes_hints {
            let id = REQUESTS.fetch_add(1, Relaxed).into();
            let request = Request::new(id, "workspace/inlayHint/refresh".to_owned(), ());
            let _ = connection.sender.send(request.into());
        }
    }

    fn diagnostic(&self, mark: &Mark) -> Value {
        let [error, warning, information, hint] = [1, 2, 3, 4];
        let related = mark.related.iter();
        let related = related
            .map(|(place, text)| json!({"location": self.uris.location(place), "message": text}));
        json!({
            "range": mark.range,
            "severity": match mark.kind {
                MarkKind::Error | MarkKind::Core | MarkKind::Fails | MarkKind::Vacuous => error,
                MarkKind::Lint => warning,
                MarkKind::Holds => hint,
                _ => information,
            },
            "code": mark.kind,
            "source": "emso",
            "message": mark.message,
            "relatedInformation": Vec::from_iter(related),
        })
    }
}
