use image::ImageError;
use miette::Diagnostic;
use thiserror::Error;

#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
pub enum PictureError {
    #[error("it is neither a BMP nor a PNG picture")]
    #[diagnostic(help("save it as BMP or PNG from a picture editor; renaming is not enough"))]
    UnknownFormat,
    #[error("it is {width}x{height} pixels, and a side may be {limit} at most")]
    #[diagnostic(help("crop it or scale it down"))]
    TooLarge { width: u32, height: u32, limit: usize },
    #[error("the picture is cut short")]
    #[diagnostic(help("copy the file again, or save it again from a picture editor"))]
    CutShort,
    #[error("the picture is damaged: {0}")]
    #[diagnostic(help("save it again from a picture editor"))]
    Damaged(String),
    #[error("its pixels are stored {0}, which is not supported")]
    #[diagnostic(help("save it as a plain BMP or PNG from a picture editor"))]
    Unsupported(&'static str),
}

impl PictureError {
    /// Refuses a picture by its size, so that a huge one costs nothing.
    pub(super) fn check_size(width: u32, height: u32, limit: usize) -> Result<(), Self> {
        if width.max(height) as usize > limit {
            return Err(Self::TooLarge { width, height, limit });
        }
        if width.min(height) == 0 {
            return Err(Self::Damaged(format!("it is {width}x{height} pixels")));
        }
        Ok(())
    }
}

impl From<ImageError> for PictureError {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::IoError(_) => Self::CutShort,
            other => Self::Damaged(other.to_string()),
        }
    }
}
