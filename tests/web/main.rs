//! `whittle serve`: its routes, its guards, and its page in a browser.

#[cfg(unix)]
mod browser;
mod guards;
#[cfg(unix)]
mod page;
mod routes;
mod server;
