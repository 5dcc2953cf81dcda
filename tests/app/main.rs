//! Tests of the whole program, from outside. Everything that they contact is on loopback, and their own.

mod admin_client;
mod app;
mod mock;
#[path = "../support/postgres.rs"]
mod postgres;

mod admin;
mod backups;
mod breakage;
mod browser;
mod cache;
mod changing;
mod cluster;
mod commands;
mod demo;
mod fetching;
mod front;
mod layers;
mod learning;
mod limits;
mod lists;
mod matching;
mod operating;
mod oversight;
mod own_hotels;
mod prices;
mod recordings;
mod sources;
mod strangers;
mod travelling;
mod xml;
