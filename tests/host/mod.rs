//! A project played from the host.
